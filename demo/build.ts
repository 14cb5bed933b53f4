// Builds the whole demo, for any static host that serves ranges.
import { main } from '../scripts/process.js';
import { buildSite, SITE } from './site.js';

main(async () => {
  await buildSite();
  console.log(`The demo is in ${SITE}`);
});
