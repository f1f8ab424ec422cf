// Writes the files that are derived from the source. With --check, writes nothing and fails if any is stale.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { standardFiles } from "../src/protocol/wsdl/definitions.js";

const files = new Map([...standardFiles()].map(([name, text]) => [`wsdl/${name}`, text]));

if (process.argv.includes("--check")) {
  const stale = [...files.keys()].filter((path) => !existsSync(path) || readFileSync(path, "utf8") !== files.get(path));
  const stray = readdirSync("wsdl")
    .map((name) => `wsdl/${name}`)
    .filter((path) => !files.has(path));
  for (const path of stale) console.error(`${path} is stale: run "npm run generate"`);
  for (const path of stray) console.error(`${path} is not generated: remove it`);
  process.exitCode = stale.length + stray.length > 0 ? 1 : 0;
} else {
  for (const [path, text] of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
