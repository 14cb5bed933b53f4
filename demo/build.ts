// Builds the whole demo, for any static host that serves ranges.
import { main } from '../scripts/process.js';
import { buildSite, SITE } from './site.js';

main(async () => {
  const pyramid = await buildSite();
  console.log('Making the pyramid.');
  await pyramid.make();
  console.log(`The demo is in ${SITE}`);
});
