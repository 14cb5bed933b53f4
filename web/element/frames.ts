// Work that waits for the next animation frame. All elements share one allowance of time in it.

const FRAME_MILLISECONDS = 8;
// Animation frames stop in a hidden tab or frame, where a picture must load all the same.
const FRAME_TIMEOUT = 200;

const waiting: (() => void)[] = [];
let isRequested = false;

function request(): void {
  if (isRequested || waiting.length === 0) return;
  isRequested = true;
  const run = (allowance: number) => {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
    const end = performance.now() + allowance;
    try {
      // What this work adds is for the frame after.
      for (let left = waiting.length; left > 0 && performance.now() < end; left--) {
        waiting.shift()?.();
      }
    } finally {
      isRequested = false;
      request();
    }
  };
  const frame = requestAnimationFrame(() => run(FRAME_MILLISECONDS));
  const timer = setTimeout(
    () => run(document.hidden ? Infinity : FRAME_MILLISECONDS),
    FRAME_TIMEOUT,
  );
}

export function onNextFrame(work: () => void): void {
  waiting.push(work);
  request();
}
