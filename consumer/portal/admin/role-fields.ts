// Choosing roles: those in use are boxes to tick, and a new one is made just by naming it.
import { html, type Html } from "../../../src/text/html.js";
import { BUILT_IN_ROLES, splitNames } from "../people/roles.js";
import { choices, input, type Choice } from "../screens/fields.js";
import type { Form } from "../screens/form.js";
import type { Screen } from "../screens/screen.js";
import type { Admin } from "./context.js";

export async function knownRoles({ viewer }: Screen, { snapshot, accounts }: Admin): Promise<string[]> {
  const named = [
    ...snapshot.pageList.flatMap((page) => [page, ...page.columns.flat()]).flatMap(({ roles }) => roles ?? []),
    ...[...snapshot.producers.values()].flatMap(({ settings }) => Object.keys(settings?.userCategories ?? {})),
    ...Object.values(viewer.portal.settings.signIn.openId?.roles ?? {}).flat(),
    ...(await accounts.rolesInUse()),
  ];
  return [...new Set([...BUILT_IN_ROLES, ...named.sort()])];
}

export function roleFields(form: Form, known: string[], hint: string): Html {
  const items = [...new Set([...known, ...form.all("role")])].map((role): Choice => [role, role]);
  return html`${choices(form, "role", form.text("people.roles"), items, { hint, look: "inline" })}
${input(form, "roles", form.text("admin.otherRoles"), { hint: form.text("admin.otherRolesHint") })}`;
}

export const chosenRoles = (form: Form): string[] => [
  ...new Set([...form.all("role"), ...splitNames(form.get("roles"))]),
];
