// Functions that the tests put into a page before it loads.

export function installHelpers() {
  const stripsOf = (element) => [
    ...element.shadowRoot.querySelectorAll('div > :last-child > canvas'),
  ];
  const sizeOf = (strips) => [
    strips[0]?.width ?? 0,
    strips.reduce((sum, { height }) => sum + height, 0),
  ];

  window.pixelsOf = (element) => {
    const [width, height] = sizeOf(stripsOf(element));
    const pixels = new Uint8ClampedArray(4 * width * height);
    let offset = 0;
    for (const strip of stripsOf(element)) {
      pixels.set(strip.getContext('2d').getImageData(0, 0, width, strip.height).data, offset);
      offset += 4 * width * strip.height;
    }
    return pixels;
  };

  window.hashOf = async (pixels) => {
    const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', pixels));
    return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
  };

  window.add = (attributes, style = {}, name = 'still-image') => {
    const element = document.createElement(name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    Object.assign(element.style, style);
    return document.body.appendChild(element);
  };

  /** Follows an element to its load or error. */
  window.watch = async (element) => {
    const steps = [];
    element.addEventListener('progress', ({ stage, loaded, total }) =>
      steps.push({ ...stage, loaded, total, hash: window.hashOf(window.pixelsOf(element)) }),
    );
    const event = await new Promise((resolve) => {
      for (const type of ['load', 'error']) element.addEventListener(type, resolve);
    });
    return {
      type: event.type,
      error: event.error && { code: event.error.code, message: event.error.message },
      warnings: element.warnings,
      size: sizeOf(stripsOf(element)),
      natural: [element.naturalWidth, element.naturalHeight],
      hash: await window.hashOf(window.pixelsOf(element)),
      steps: await Promise.all(steps.map(async (step) => ({ ...step, hash: await step.hash }))),
    };
  };

  window.sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

  /** Waits up to 20 seconds for a true result, and gives the last. */
  window.until = async (look) => {
    for (let tries = 0; tries < 800 && !(await look()); tries++) await window.sleep(25);
    return look();
  };

  window.sizeOf = (element) => sizeOf(stripsOf(element));

  window.uncaught = [];
  addEventListener('error', ({ message }) => window.uncaught.push(message));
  addEventListener('unhandledrejection', ({ reason }) => window.uncaught.push(String(reason)));

  window.violations = [];
  addEventListener('securitypolicyviolation', (event) =>
    window.violations.push(`${event.violatedDirective} ${event.blockedURI}`),
  );
}
