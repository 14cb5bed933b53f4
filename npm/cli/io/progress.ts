import { SingleBar } from 'cli-progress';

const PATIENCE_MS = 500;

/** Takes the share of the work that is done, from 0 to 1. */
export type Advance = (share: number) => void;

let bar: SingleBar | undefined;

export function hideProgress(): void {
  bar?.stop();
  bar = undefined;
}

/** Shows a bar while `work` runs, if it is long and somebody is watching. */
export async function withProgress<T>(
  label: string,
  work: (advance: Advance) => Promise<T>,
): Promise<T> {
  const start = performance.now();
  const advance: Advance = (share) => {
    if (!process.stderr.isTTY || performance.now() - start < PATIENCE_MS) return;
    if (!bar) {
      const format = `${label} [{bar}] {percentage}%, {eta_formatted} left`;
      // With `linewrap` it cuts long lines, and leaves the terminal's modes alone.
      bar = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true });
      bar.start(1, share);
    }
    bar.update(share);
  };
  try {
    return await work(advance);
  } finally {
    hideProgress();
  }
}
