// The page of `stillcodec view`. Its script is web/local-viewer.ts.
import type { Info } from '../../index.js';

const STYLE = `
  body { margin: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / 100%;
    background: #202124; color: #e8eaed; font: 14px system-ui, sans-serif; color-scheme: dark; }
  header { padding: 8px 12px; display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 16px; background: #303134; }
  nav { display: flex; gap: 8px; align-items: baseline; }
  nav input { width: 4em; }
  output { color: #fdd663; }
  main { overflow: auto; display: grid; grid-template: 100% / 100%; }
  still-image { width: 100%; height: 100%; object-fit: scale-down; cursor: zoom-in; }
  .enlarged { display: flex; }
  .enlarged still-image { flex: none; width: auto; height: auto; margin: auto; cursor: zoom-out; }`;

const escape = (text: string) => text.replace(/[<>&"]/g, (found) => `&#${found.charCodeAt(0)};`);

export function viewerPage(name: string, info: Info, tiledPages: boolean[]): string {
  const { width, height, bitDepth } = info;
  const format = info.tiff ? 'TIFF' : info.format.toUpperCase();
  const size = height > 0 ? `${width} × ${height}` : `${width} wide`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(name)}</title>
<style>${STYLE}</style>
<header><b>${escape(name)}</b>${size}, ${bitDepth}-bit ${format}<nav></nav><output></output></header>
<main data-tiled="${JSON.stringify(tiledPages)}"></main>
<script type="module" src="browser/local-viewer.js"></script>`;
}
