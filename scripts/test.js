// Runs Jest with a TypeScript loader in every worker. Arguments are Jest's.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";

const jest = createRequire(import.meta.url).resolve("jest/bin/jest");
const { status } = spawnSync(process.execPath, [jest, ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, NODE_OPTIONS: `--import=${import.meta.resolve("tsx")}` },
});
process.exitCode = status ?? 1;
