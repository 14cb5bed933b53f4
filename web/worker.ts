// The script of a viewer's worker.
import { serveParent } from '../npm/workers/thread.js';
import { serve } from './workers/service.js';

serveParent(serve);
