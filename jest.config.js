import { availableParallelism } from "node:os";

export default {
  // Jest's own sandbox replaces the module loader and the globals, both of which the container depends on.
  runner: "<rootDir>/test/support/runner.js",
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  modulePathIgnorePatterns: ["/fixtures/"],
  setupFilesAfterEnv: ["<rootDir>/test/support/setup.ts"],
  testSequencer: "<rootDir>/test/support/sequencer.js",
  reporters: ["default", "<rootDir>/test/support/skip-reporter.js"],
  // Tests wait for timers and for other processes, so one worker more than there are cores keeps the cores busy.
  maxWorkers: Math.min(availableParallelism() + 1, 6),
};
