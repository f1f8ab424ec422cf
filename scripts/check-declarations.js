// Type-checks an installed package as a strict project would that has no other types than Node's.
import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

export function checkDeclarations(folder) {
  const project = join(folder, "typed");
  mkdirSync(project);
  mkdirSync(join(folder, "node_modules", "@types"), { recursive: true });
  symlinkSync(resolve("node_modules/@types/node"), join(folder, "node_modules", "@types", "node"), "junction");
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2023", types: [] };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(
    join(project, "all.mts"),
    ["", "/producer", "/consumer", "/testing"].map((entry) => `import "wsrp-portal${entry}";\n`).join(""),
  );
  execFileSync(process.execPath, [resolve("node_modules/typescript/bin/tsc"), "-p", project], { stdio: "inherit" });
}
