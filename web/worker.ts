// The script of a worker. Its first message is the compiled decoder, and it answers when it is ready.
import { init } from '../npm/wasm/init.js';
import { serve } from './workers/service.js';

// A module that cannot be received must reach the page as an error, or it would wait for ever.
self.onmessageerror = reportError;
self.onmessage = ({ data }: MessageEvent<WebAssembly.Module>) => {
  init(data).then(() => {
    serve(self);
    self.postMessage('ready');
  }, reportError);
};
