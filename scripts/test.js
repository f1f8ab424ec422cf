// Runs Jest with a TypeScript loader in every worker. Arguments are Jest's.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { resolve } from "node:path";

const jest = createRequire(import.meta.url).resolve("jest/bin/jest");
const { status } = spawnSync(process.execPath, [jest, ...process.argv.slice(2)], {
  stdio: "inherit",
  env: {
    // From Node 22 on, the many servers that tests start then share their compiled code.
    NODE_COMPILE_CACHE: resolve("node_modules/.cache/node"),
    ...process.env,
    NODE_OPTIONS: `--import=${import.meta.resolve("tsx")}`,
    // Tests reach only their own servers, and with this set each process would begin by reading every certificate.
    NODE_EXTRA_CA_CERTS: undefined,
  },
});
process.exitCode = status ?? 1;
