// The API with gauges for tests and the benchmark. It is built, but not published.
export * from './index.js';
