// The script of a worker. Its first message is the compiled decoder, and it answers when it is ready.
import { init } from '../npm/wasm/init.js';
import { serve } from './workers/service.js';

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module>) => {
  init(data).then(() => {
    serve(self);
    self.postMessage('ready');
  }, reportError);
};
