// Type-checks an installed package as a strict project would that has installed no types of its own.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

export function checkDeclarations(folder) {
  const project = join(folder, "typed");
  mkdirSync(project);
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2023", types: [] };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(
    join(project, "all.mts"),
    ["", "/producer", "/consumer", "/testing"].map((entry) => `import "wsrp-portal${entry}";\n`).join(""),
  );
  execFileSync(process.execPath, [resolve("node_modules/typescript/bin/tsc"), "-p", project], { stdio: "inherit" });
}
