// Adds the sign-in and administration screens. Nothing here is loaded until one of them is asked for.
import { readFileSync } from "node:fs";
import type { Express } from "express";
import { packagePath } from "../../../src/package-files.js";
import { CSS, SCRIPT } from "../http/assets.js";
import { Accounts } from "../people/accounts.js";
import { Attempts } from "../people/attempts.js";
import type { People } from "../people/people.js";
import { peopleRouter } from "../people/routes/router.js";
import type { Portal } from "../portal.js";
import { adminRouter } from "./routes.js";
import type { StoredSite } from "./site/stored-site.js";

const SHEETS = ["admin", "steps", "repository", "editor", "health"];

const ownFile = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");

export async function mountScreens(app: Express, portal: Portal, people: People, site: StoredSite): Promise<void> {
  const { assets, engine, host, settings } = portal;
  assets.add("forms.css", CSS, ownFile("../screens/forms.css"));
  assets.add("admin-heading.css", CSS, ownFile("styles/heading.css"));
  assets.add("admin.css", CSS, SHEETS.map((name) => ownFile(`styles/${name}.css`)).join("\n"));
  assets.add("admin.js", SCRIPT, readFileSync(packagePath("dist", "browser", "admin.js")));
  // Behind a balancer, one of those files may be the first thing that this instance is asked for.
  app.use("/assets/:name", (request, response, next) => assets.serve(request.params.name, request, response) || next());

  const accounts = new Accounts(host.store, settings.limits, () => people.signIns.forget());
  const attempts = new Attempts(host.store.db, settings.limits);
  app.use(await peopleRouter(portal, { people, accounts, attempts }));
  app.use("/admin", adminRouter({ site, engine, accounts }));
}
