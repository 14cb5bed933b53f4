// Builds the demo and serves it, on the port that PORT names or else on 8080 or a free one.
import { main } from '../scripts/process.js';
import { serveDemo } from './server.js';
import { buildSite, SITE } from './site.js';

main(async () => {
  await buildSite();
  const { PORT } = process.env;
  const { url } = await serveDemo(SITE, Number(PORT ?? 8080)).catch((error: unknown) => {
    if (PORT !== undefined) throw error;
    return serveDemo(SITE, 0);
  });
  console.log(`The demo is at ${url} (Ctrl+C stops it)`);
});
