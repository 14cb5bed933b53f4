// Jest runs the built package: `stillcodec` resolves to dist/ through package.json.
export default {
  roots: ['<rootDir>/tests'],
  testMatch: ['**/*.test.js'],
  transform: { '\\.[jt]s$': '<rootDir>/tests/support/transform.cjs' },
  transformIgnorePatterns: ['/node_modules/', '<rootDir>/dist/'],
  // TypeScript files are imported by the name of their output.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  // A global costs a call through the sandbox, which slows loops over pixels many times.
  sandboxInjectedGlobals: ['Math'],
  testTimeout: 120_000,
  maxWorkers: 2,
};
