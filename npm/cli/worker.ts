// The script of the command's workers.
import { serveParent } from '../workers/thread.js';
import { serve } from './service.js';

serveParent(serve);
