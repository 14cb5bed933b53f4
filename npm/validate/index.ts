export { checkIdct, type Idct, type IdctErrors, type IdctReport } from './accuracy/idct.js';
