import { satisfying } from './checks.js';

/** A string that UTF-8 can hold as it is. */
export const wellFormedString = /* @__PURE__ */ satisfying<string>(
  'a string without lone surrogates',
  (value) => typeof value === 'string' && !/\p{Surrogate}/u.test(value),
);
