// A page in a browser, with the little that the drivers of all three engines can do.

export interface Tab {
  goto(url: string): Promise<unknown>;
  /** Awaits the expression in the page. Its value must be one that JSON can hold. */
  evaluate(expression: string): Promise<unknown>;
  /** Of the viewport, as a PNG. */
  screenshot(): Promise<Uint8Array>;
  rightClick(x: number, y: number): Promise<void>;
  /** On A4 paper, as a PDF. WebKit's driver cannot print. */
  print?(): Promise<Uint8Array>;
  close(): Promise<void>;
}

export const VIEWPORT = { width: 1000, height: 700 };
