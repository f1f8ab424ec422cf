// Writes the files that are derived from the source. With --check, writes nothing and fails if any is stale.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { standardFiles } from "../src/protocol/wsdl/definitions.js";
import { apiReports } from "./generated/api-reports.js";
import { commandsHelp } from "./generated/commands.js";
import { jsonSchemas, limitsTable } from "./generated/settings.js";

const MARK = "<!-- Written by `npm run generate` from here on. -->";

/** A page whose start is written by hand. */
function withEnding(path: string, ending: string): [string, string] {
  return [path, `${readFileSync(path, "utf8").split(MARK)[0]}${MARK}\n\n${ending}\n`];
}

const files = new Map([
  ...[...standardFiles()].map(([name, text]): [string, string] => [`wsdl/${name}`, text]),
  ...jsonSchemas(),
  ...apiReports(),
  withEnding("docs/limits.md", limitsTable()),
  withEnding("docs/commands.md", commandsHelp()),
]);

if (process.argv.includes("--check")) {
  const stale = [...files.keys()].filter((path) => !existsSync(path) || readFileSync(path, "utf8") !== files.get(path));
  const present = ["wsdl", "schemas", "api"].flatMap((folder) =>
    readdirSync(folder).map((name) => `${folder}/${name}`),
  );
  const stray = present.filter((path) => !files.has(path));
  for (const path of stale) console.error(`${path} is stale: run "npm run generate", and read what changed`);
  for (const path of stray) console.error(`${path} is not generated: remove it`);
  process.exitCode = stale.length + stray.length > 0 ? 1 : 0;
} else {
  for (const [path, text] of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
