/* global React, createRoot, flushSync, sleep, until */
// <still-image> as React 19 uses it, and under jsdom. The recipe and its types are in docs/viewer.md.
import { buildSync } from 'esbuild';
import { launchChromium, watchedPage } from '../../support/browser.js';
import { cjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { ROOT, run } from '../../support/programs.js';
import { serveViewer } from '../../support/viewer-site.js';
import { installHelpers } from './in-page.js';

const REACT = `
  import * as React from 'react';
  import { flushSync } from 'react-dom';
  import { createRoot } from 'react-dom/client';
  Object.assign(window, { React, createRoot, flushSync });`;

function installRender() {
  const root = createRoot(document.body.appendChild(document.createElement('div')));
  window.render = (props) => {
    const picture = React.createElement('still-image', props);
    flushSync(() => root.render(React.createElement(React.StrictMode, null, picture)));
    return document.querySelector('still-image');
  };
}

describe('in React', () => {
  let site, browser, page, faults, fetched;
  beforeAll(async () => {
    [site, browser] = await Promise.all([serveViewer(), launchChromium()]);
    site.put('photo.jpg', cjpeg(makePicture(320, 240)));
    const stdin = { contents: REACT, resolveDir: ROOT };
    site.put('react.js', buildSync({ stdin, bundle: true, write: false }).outputFiles[0].text);
  });
  beforeEach(async () => {
    ({ page, faults } = await watchedPage(browser));
    await page.goto(site.url);
    await page.addScriptTag({ url: 'react.js' });
    await page.evaluate(installHelpers);
    await page.evaluate(installRender);
    fetched = [];
    page.on('request', (request) => fetched.push(request.url().slice(site.url.length)));
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    site?.close();
  });
  const pictures = () => fetched.filter((name) => !/\.(js|wasm)$/.test(name));

  test('props that are taken away leave nothing behind, and fetch nothing', async () => {
    const left = await page.evaluate(async () => {
      const props = { src: 'photo.jpg', alt: 'A photo', width: 99, loading: 'eager', level: 100 };
      await window.render({ ...props, decodeOptions: {}, crossOrigin: '' }).decode();
      const element = window.render({});
      await sleep(200);
      return [element.getAttributeNames(), element.naturalWidth, element.decodeOptions];
    });
    expect(left).toEqual([[], 0, {}]);
    expect(pictures()).toEqual(['photo.jpg']);
  });

  test('inline decodeOptions load the file again only when they say something else', async () => {
    const loads = await page.evaluate(async () => {
      let loads = 0;
      for (const strict of [true, true, true, false, false]) {
        const decodeOptions = { strict, limits: { maxPixels: Infinity } };
        await window.render({ src: 'photo.jpg', decodeOptions, onload: () => loads++ }).decode();
        await sleep(20);
      }
      return loads;
    });
    expect([loads, pictures().length]).toEqual([2, 2]);
  });

  test('srcSet, onprogress and onerror work', async () => {
    const seen = await page.evaluate(async () => {
      const seen = {};
      const onprogress = ({ stage }) => (seen.stage = stage.kind);
      const element = window.render({ srcSet: 'photo.jpg 2x', onprogress });
      await element.decode();
      seen.width = element.naturalWidth;
      const onerror = ({ error }) => (seen.error = error.code);
      window.render({ srcObject: new Blob(['Not a picture. '.repeat(9)]), onerror });
      await until(() => seen.error);
      return seen;
    });
    expect(seen).toEqual({ stage: 'rows', width: 160, error: 'unrecognized' });
  });
});

test('under jsdom it mounts, changes and unmounts without an error or a request', () => {
  const script = `
    import { JSDOM, VirtualConsole } from 'jsdom';
    const virtualConsole = new VirtualConsole().on('jsdomError', (error) => console.log(error));
    const { window } = new JSDOM('<main></main>', { url: 'http://localhost/', virtualConsole });
    for (const name of Object.getOwnPropertyNames(window)) {
      if (!(name in globalThis)) globalThis[name] = window[name];
    }
    globalThis.fetch = (url) => console.log('Fetched', url);
    await import('stillcodec/react');
    const { createElement, act } = await import('react');
    const { createRoot } = await import('react-dom/client');
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;

    const root = createRoot(document.querySelector('main'));
    for (const props of [{ loading: 'lazy', width: 9 }, { alt: 'A', className: 'b', level: 1 }]) {
      await act(async () => root.render(createElement('still-image', { src: 'a.jpg', ...props })));
    }
    const element = document.querySelector('still-image');
    console.log(element.src, element.complete, await element.decode().catch(({ name }) => name));
    await act(async () => root.unmount());`;
  const output = run(process.execPath, ['--input-type=module'], Buffer.from(script), { cwd: ROOT });
  expect(String(output)).toBe('http://localhost/a.jpg false EncodingError\n');
});
