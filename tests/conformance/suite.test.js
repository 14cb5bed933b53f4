import { SECTIONS } from './suite.js';

describe.each(SECTIONS)('$title', ({ rows }) => {
  test.each(rows.map(({ labels, run }) => [labels.join(', '), run]))('%s', async (_, run) => {
    const cells = await run();
    expect(cells).toEqual(cells.map((cell) => ({ ...cell, passed: true })));
  });
});
