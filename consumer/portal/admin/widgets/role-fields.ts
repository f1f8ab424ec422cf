// Choosing roles: those in use are boxes to tick, and a new one is made just by naming it.
import { html, type Html } from "../../../../src/text/html.js";
import { BUILT_IN_ROLES, splitNames, type Accounts } from "../../accounts/index.js";
import type { SignInSettings } from "../../sign-in/index.js";
import type { Snapshot } from "../../site/index.js";
import { choices, input, type Choice, type Form } from "../../ui/index.js";

export class KnownRoles {
  readonly #accounts: Accounts;
  readonly #signIn: SignInSettings;

  constructor(accounts: Accounts, signIn: SignInSettings) {
    this.#accounts = accounts;
    this.#signIn = signIn;
  }

  /** The built-in roles, and then every one that a page, a window, a producer, the settings or an account names. */
  async list(snapshot: Snapshot): Promise<string[]> {
    const named = [
      ...snapshot.pageList.flatMap((page) => [page, ...page.columns.flat()]).flatMap(({ roles }) => roles ?? []),
      ...[...snapshot.producers.values()].flatMap(({ settings }) => Object.keys(settings?.userCategories ?? {})),
      ...Object.values(this.#signIn.openId?.roles ?? {}).flat(),
      ...(await this.#accounts.rolesInUse()),
    ];
    return [...new Set([...BUILT_IN_ROLES, ...named.sort()])];
  }
}

export function roleFields(form: Form, known: string[], hint: string): Html {
  const items = [...new Set([...known, ...form.all("role")])].map((role): Choice => [role, role]);
  return html`${choices(form, "role", form.text("people.roles"), items, { hint, look: "inline" })}
${input(form, "roles", form.text("admin.otherRoles"), { hint: form.text("admin.otherRolesHint") })}`;
}

export const chosenRoles = (form: Form): string[] => [
  ...new Set([...form.all("role"), ...splitNames(form.get("roles"))]),
];
