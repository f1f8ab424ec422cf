// The stylesheets and the script of the administration screens.
import { readFileSync } from "node:fs";
import { packagePath } from "../../../src/package-files.js";
import { CSS, SCRIPT, type Assets } from "../http/index.js";

const SHEETS = ["admin", "steps", "repository", "editor", "tree", "health", "history"];

const ownFile = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");

export function addAdminAssets(assets: Assets): void {
  assets.add("admin-heading.css", CSS, ownFile("styles/heading.css"));
  assets.add("view-as.css", CSS, ownFile("styles/view-as.css"));
  assets.add("admin.css", CSS, SHEETS.map((name) => ownFile(`styles/${name}.css`)).join("\n"));
  assets.add("admin.js", SCRIPT, readFileSync(packagePath("dist", "browser", "admin.js")));
}
