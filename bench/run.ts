// npm run bench [-- NAME... --quick --plot FILE]. The method is in docs/performance.md.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { packagePath } from "../src/package-files.js";
import { chosen, options } from "./harness/measure.js";
import { OTHER_CORE } from "./harness/processes.js";
import { plot, printSection, type Section } from "./harness/report.js";
import { actions } from "./scenarios/actions.js";
import { firstByte } from "./scenarios/first-byte.js";
import { isolation } from "./scenarios/isolation.js";
import { markup } from "./scenarios/markup.js";
import { pages } from "./scenarios/pages.js";
import { postgres } from "./scenarios/postgres.js";
import { scale } from "./scenarios/scale.js";
import { signed } from "./scenarios/signed.js";

const scenarios: Record<string, () => Promise<Section>> = {
  markup,
  signed,
  isolation,
  pages,
  postgres,
  "first-byte": firstByte,
  actions,
  scale,
};

function refuse(message: string): never {
  console.error(message);
  process.exit(1);
}

const unknown = chosen.find((name) => !Object.hasOwn(scenarios, name));
if (unknown) refuse(`There is no benchmark "${unknown}". Choose from: ${Object.keys(scenarios).join(", ")}.`);
const missing = ["taskset", "wrk", "wsimport", "javac"].filter((program) => spawnSync("which", [program]).status !== 0);
if (missing.length) refuse(`The benchmarks need ${missing.join(", ")}. On Debian, run .ci/install-packages.`);
if (cpus().length < 2) refuse("The benchmarks need two cores: one for the server, one for the load.");
if (!existsSync(packagePath("bench/peers/node_modules"))) {
  execFileSync("npm", ["ci", "--ignore-scripts"], { cwd: packagePath("bench/peers"), stdio: ["ignore", 2, 2] });
}
execFileSync("taskset", ["--all-tasks", "--pid", "--cpu-list", OTHER_CORE, String(process.pid)]);

console.log(`${cpus()[0]!.model}, ${cpus().length} cores, Node ${process.version}`);
const sections: Section[] = [];
for (const name of chosen.length ? chosen : Object.keys(scenarios)) {
  console.error(`Running ${name}`);
  sections.push(await scenarios[name]!());
  printSection(sections.at(-1)!);
}
if (options.plot) writeFileSync(options.plot, plot(sections.filter(({ compares }) => compares)));
process.exit(0);
