// The one-time link by which the first administrator is made. There is no default password.
import type { Database } from "../../../src/store/schema/index.js";
import { PortalError } from "../text/index.js";
import { hasAdministrator } from "./accounts.js";
import { digestOf, newToken } from "./tokens.js";

/** Each start of each instance prints its own link. */
const KEPT_LINKS = 50;

/** The secret of a new link, unless the portal has an administrator. */
export async function issueSetUpLink(db: Database, lifeSeconds: number): Promise<string | undefined> {
  const links = db.deleteFrom("portal_set_up_links");
  if (await hasAdministrator(db)) return void (await links.execute());
  const newest = db.selectFrom("portal_set_up_links").select("id").orderBy("expires_at", "desc");
  await links.where("id", "not in", newest.limit(KEPT_LINKS - 1)).execute();
  const secret = newToken();
  const link = { id: digestOf(secret), expires_at: Date.now() + Math.round(lifeSeconds * 1000) };
  await db.insertInto("portal_set_up_links").values(link).execute();
  return secret;
}

export async function isSetUpLink(db: Database, secret: string): Promise<boolean> {
  const link = db.selectFrom("portal_set_up_links").select("id").where("id", "=", digestOf(secret));
  return Boolean(await link.where("expires_at", ">", Date.now()).executeTakeFirst()) && !(await hasAdministrator(db));
}

/** Ends every link. Of two transactions that do this at once, the second finds its own gone and is refused. */
export async function spendSetUpLink(db: Database, secret: string): Promise<void> {
  const spent = await db.deleteFrom("portal_set_up_links").returningAll().execute();
  const valid = spent.some(({ id, expires_at }) => id === digestOf(secret) && expires_at > Date.now());
  if (!valid || (await hasAdministrator(db))) throw new PortalError("people.setUpSpent", { status: 410 });
}
