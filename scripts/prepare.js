// npm also runs this when a project links to an installed copy, as those of `wsrp new` do. That copy is built already.
import { existsSync } from "node:fs";

if (existsSync(new URL("build.js", import.meta.url))) await import("./build.js");
