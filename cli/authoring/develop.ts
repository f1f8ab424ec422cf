// `wsrp dev`: a producer in development mode, and a portal with one page of all its portlets.
import { toLanguageTag } from "../../src/text/locale.js";
import { UserError } from "../../src/user-error.js";
import { runPair, type PairFlags } from "../server/pair.js";
import { announce, stopOnSignal } from "../server/run.js";
import { startDevelopmentPortal, type ViewAs } from "./development-portal.js";

export interface DevelopFlags extends PairFlags {
  user?: string;
  roles?: string;
  locale?: string;
}

function viewAsOf({ user, roles = "", locale }: DevelopFlags): ViewAs {
  const tag = locale === undefined ? undefined : toLanguageTag(locale);
  if (locale !== undefined && !tag) throw new UserError("--locale: expected a language tag, such as de-CH");
  if (user?.trim() === "") throw new UserError("--user: expected a name");
  const names = roles.split(",").flatMap((role) => role.trim() || []);
  return { user: user ?? (names.length ? "developer" : undefined), roles: names, locale: tag };
}

export async function develop(applications: string[], flags: DevelopFlags): Promise<void> {
  const viewAs = viewAsOf(flags);
  const userCategories = Object.fromEntries(viewAs.roles.map((role) => [role, [role]]));
  const { portal, producer, wsdl } = await runPair(
    flags,
    { applications, development: true },
    (values, url) =>
      Object.assign(values, { title: "wsrp dev", producers: [{ name: "dev", wsdl: url, userCategories }] }),
    (settings, host, container) => startDevelopmentPortal(settings, host, () => container.catalog, viewAs),
  );
  stopOnSignal(portal, producer);
  announce(`Open ${flags.publicUrl?.replace(/\/$/, "") ?? portal.url}/pages/home`, [
    "Saving a file reloads the page.",
    `Producer: ${wsdl}`,
  ]);
}
