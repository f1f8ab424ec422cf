export default {
  // Jest's own sandbox replaces the module loader and the globals, both of which the container depends on.
  runner: "<rootDir>/test/support/runner.js",
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  modulePathIgnorePatterns: ["/fixtures/"],
  setupFilesAfterEnv: ["<rootDir>/test/support/setup.ts"],
  reporters: ["default", "<rootDir>/test/support/skip-reporter.js"],
  maxWorkers: 2,
  forceExit: true,
};
