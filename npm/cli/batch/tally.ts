// The closing line of a batch.

function formatBytes(count: number): string {
  const power = count < 1000 ? 0 : Math.min(Math.floor(Math.log10(count) / 3), 3);
  return power === 0 ? `${count} bytes` : `${(count / 1000 ** power).toFixed(1)} ${' kMG'[power]}B`;
}

export class Tally {
  failed = 0;
  leftAlone = 0;
  private before = 0;
  private after = 0;

  constructor(private readonly files: number) {}

  add(before: number, after: number): void {
    this.before += before;
    this.after += after;
  }

  describe(): string {
    const saved = this.before - this.after;
    const share = Math.round((100 * Math.abs(saved)) / (this.before || 1));
    return [
      `${this.files} file${this.files === 1 ? '' : 's'}`,
      `${this.failed} failed`,
      ...(this.leftAlone > 0 ? [`${this.leftAlone} left alone as already smaller`] : []),
      `${formatBytes(Math.abs(saved))} ${saved < 0 ? 'added' : 'saved'} (${share}%)`,
    ].join(', ');
  }
}
