export { checkIdct, type Idct, type IdctErrors, type IdctReport } from './accuracy/idct.js';
export { listSegments, type Segment } from './segments.js';
export { validate, type Finding, type ValidateOptions, type Validation } from './validate.js';
export {
  checkDecoder,
  checkEncoder,
  type AccuracyReport,
  type DecoderUnderTest,
  type EncoderUnderTest,
} from './accuracy/codec.js';
export {
  makeTestImage,
  makeTestStream,
  type TestImage,
  type TestImageOptions,
} from './accuracy/test-data.js';
