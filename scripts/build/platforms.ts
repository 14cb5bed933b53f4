// What each build puts in place of the imports that begin with #.

const aliases = (platform: string, poolStart: string, viewerStart = 'browser') => ({
  '#platform': `./npm/platform/${platform}.ts`,
  '#pool-start': `./npm/pool/start/${poolStart}.ts`,
  '#viewer-start': `./web/workers/start/${viewerStart}.ts`,
});

export const PLATFORMS = {
  browser: aliases('browser', 'browser'),
  node: aliases('node', 'node'),
  'node-bundled': aliases('node-bundled', 'embedded'),
  inline: aliases('inline', 'embedded', 'embedded'),
  workerd: aliases('workerd', 'none'),
  hosted: aliases('hosted', 'none'),
};

export type Platform = keyof typeof PLATFORMS;
