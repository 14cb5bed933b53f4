// Decoding in each engine beside its own createImageBitmap, since a tuning for V8 may cost elsewhere.
import { ENGINES } from '../../tests/support/engines/index.js';
import type { Tab } from '../../tests/support/engines/tab.js';
import { cjpeg } from '../../tests/support/libjpeg.js';
import { publish, visit } from '../harness/chromium.js';
import { median } from '../harness/measure.js';
import type { Row } from '../harness/rows.js';
import { photos, Q85 } from '../photos.js';

const ROUNDS = 11;
const CODINGS = { 'q85 4:2:0': Q85, progressive: [...Q85, '-progressive'] };

function decodeRow(engine: string, open: () => Promise<Tab>, name: string, args: string[]): Row {
  return {
    name: `Engines: decode ${name} in ${engine}`,
    unit: '× createImageBitmap',
    async measure(settings) {
      const names = await Promise.all(
        photos(settings).map((each, index) =>
          publish(`${index}${args.join('')}`, cjpeg(each, ...args)),
        ),
      );
      const tab = await open();
      try {
        await visit(tab);
        const call = `bench.raceBitmap(${JSON.stringify(names)}, ${ROUNDS})`;
        return median((await tab.evaluate(call)) as number[]);
      } finally {
        await tab.close();
      }
    },
  };
}

export default Object.entries(ENGINES).flatMap(([engine, open]) =>
  Object.entries(CODINGS).map(([name, args]) => decodeRow(engine, open, name, args)),
) satisfies Row[];
