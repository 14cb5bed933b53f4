// Runs the conformance tests on the built package, and prints the tables of docs/conformance.md.
import { SECTIONS, type Cell } from '../tests/conformance/suite.js';

function printRow(cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

for (const { title, columns, rows } of SECTIONS) {
  console.log(`\n### ${title}\n`);
  printRow(columns);
  printRow(columns.map(() => '---'));
  for (const { labels, run } of rows) {
    const cells = await run().catch((error: unknown): Cell[] => [
      { passed: false, text: String(error) },
    ]);
    if (cells.some((cell) => !cell.passed)) process.exitCode = 1;
    printRow([...labels, ...cells.map(({ passed, text }) => (passed ? text : `FAILED: ${text}`))]);
  }
}
console.log(process.exitCode ? '\nSome tests failed.' : '\nAll tests passed.');
