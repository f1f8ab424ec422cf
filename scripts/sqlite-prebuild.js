// On Node 20, better-sqlite3's install script downloads a binary, and compiles for three minutes where it cannot. This
// offers it the binary of our own installation in place of that download, so that one run compiles once at most.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE = "node_modules/better-sqlite3";
const BINARY = "build/Release/better_sqlite3.node";

/** Returns the environment in which an installation finds it. */
export function offerSqliteBinary(folder) {
  if (!existsSync(join(PACKAGE, BINARY))) return {};
  const { version } = JSON.parse(readFileSync(join(PACKAGE, "package.json"), "utf8"));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  execFileSync("tar", ["-czf", join(folder, name), "-C", PACKAGE, BINARY]);
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}
