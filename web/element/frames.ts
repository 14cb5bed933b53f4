// Work that waits for the next animation frame. All elements share one allowance of time in it.

const FRAME_MILLISECONDS = 8;
// The browser then copies each canvas that has changed, in the same task.
const FRAME_BYTES = 2 ** 21;
const LEAST_CANVAS_BYTES = FRAME_BYTES / 16;
// Animation frames stop in a hidden tab or frame, where a picture must load all the same.
const FRAME_TIMEOUT = 200;

const waiting: { work: () => void; bytes: number }[] = [];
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
      let room = (FRAME_BYTES * allowance) / FRAME_MILLISECONDS;
      for (let left = waiting.length; left > 0 && room > 0 && performance.now() < end; left--) {
        const [{ work, bytes }] = waiting.splice(0, 1);
        room -= bytes && Math.max(bytes, LEAST_CANVAS_BYTES);
        work();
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

/** `bytes` are those of the pixels that the work paints. */
export function onNextFrame(work: () => void, bytes = 0): void {
  waiting.push({ work, bytes });
  request();
}
