// Finds files, exports and dependencies that nothing uses. It reads the entry points and scripts from package.json.
export default {
  entry: [
    "consumer/browser/*.entry.ts",
    // The build injects it into each bundle.
    "consumer/browser/natives.ts",
    "test/**/*.test.ts",
    // Run by their paths, and not imported.
    "scripts/check-*.js",
    "bench/{soak/gauges,sweep/gauge}.js",
    "bench/scenarios/watchdog-cost.ts",
    "src/container/isolation/{watchdog,worker}-main.ts",
    "consumer/tap/examiner-main.ts",
    "test/support/*.js",
    "test/container/redeploy-loop.js",
    "test/store/formats/write-dump.ts",
  ],
  // Portlet applications are loaded by the container, and the peers are a package of their own.
  project: [
    "{src,producer,consumer,cli,scripts,bench,test}/**/*.{ts,js}",
    "!**/WEB-INF/**",
    "!bench/peers/**",
    "!test/interop/scripted-consumers/shop/**",
  ],
  // A type in an exported signature has to be exported too, for the declaration files.
  ignoreExportsUsedInFile: { interface: true, type: true },
  ignoreIssues: {
    // Two names of JSR 286 for one object.
    "src/portlet/request.ts": ["duplicates"],
    "src/portlet/response.ts": ["duplicates"],
  },
  // A type that only makes the compiler check something is exported so that it does not count as an unused local.
  tags: ["-assertion"],
  // Served to browsers by their paths.
  ignoreDependencies: ["jquery", "jquery-ui-dist"],
  // Programs from .ci/install-packages.
  ignoreBinaries: ["java", "keytool", "openssl", "php", "prlimit", "taskset"],
};
