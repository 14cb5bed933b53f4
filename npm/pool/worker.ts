// The script of a worker of createPool().
import { serveParent } from '../workers/thread.js';
import { serve } from './service.js';

serveParent(serve);
