/* global importModule */
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { inEachEngine } from './each-engine.js';

const photo = cjpeg(makePicture(32, 24));

inEachEngine((page) => {
  test('a pool works on workers, and goes on after an abort', async () => {
    page.site.put('photo.jpg', photo);
    const outcome = await page.run(async () => {
      let started = 0;
      window.Worker = class extends Worker {
        constructor(...args) {
          super(...args);
          this.addEventListener('message', ({ data }) => (started += data === 'ready' ? 1 : 0));
        }
      };
      const { createPool } = await importModule(new URL('browser/index.js', location).href);
      const pool = createPool({ workers: 1 });
      const file = await pool.transcode(fetch('photo.jpg'), { progressive: true });

      const large = new ImageData(4000, 4000);
      const slow = { arithmetic: true, maxBytes: 1e6, signal: AbortSignal.timeout(100) };
      const reason = await pool.encode(large, slow).catch(({ name }) => name);
      const { data } = await pool.decode(new Blob([file]), { output: 'native' });
      await pool.close();
      return { reason, started, data: [...data] };
    });
    expect(outcome).toEqual({ reason: 'TimeoutError', started: 2, data: [...djpeg(photo).data] });
  });
});
