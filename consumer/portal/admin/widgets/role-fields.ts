// Choosing roles: those in use are boxes to tick, and a new one is made just by naming it.
import { html, type Html } from "../../../../src/text/html.js";
import { BUILT_IN_ROLES, newTwins, splitNames, twinsAmong, type Accounts } from "../../accounts/index.js";
import type { SignInSettings } from "../../sign-in/index.js";
import { rolesIn, type Snapshot } from "../../site/index.js";
import type { Text } from "../../text/index.js";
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
      ...rolesIn(snapshot.pageList, snapshot.producers.values()),
      ...Object.values(this.#signIn.openId?.roles ?? {}).flat(),
      ...(await this.#accounts.rolesInUse()),
    ];
    return [...new Set([...BUILT_IN_ROLES, ...named.sort()])];
  }

  /** Refuses a posted form that names a new role which looks like one in use. */
  async check(form: Form, snapshot: Snapshot): Promise<void> {
    const [twin] = newTwins(chosenRoles(form), await this.list(snapshot));
    if (twin) form.refuse("roles", form.text("roles.twin", twin));
  }
}

/** Twins that are stored already are left as they are, since joining them would change who may see what. */
export function twinsNotice(text: Text, roles: string[]): Html {
  return html`${twinsAmong(roles).map((twins) => html`<p class="notice warning">${text("roles.twins", { names: twins.join(", ") })}</p>`)}`;
}

export function roleFields(form: Form, known: string[], hint: string): Html {
  const items = [...new Set([...known, ...form.all("role")])].map((role): Choice => [role, role]);
  return html`${choices(form, "role", form.text("people.roles"), items, { hint, look: "inline" })}${twinsNotice(form.text, known)}
${input(form, "roles", form.text("admin.otherRoles"), { hint: form.text("admin.otherRolesHint") })}`;
}

export const chosenRoles = (form: Form): string[] => [
  ...new Set([...form.all("role"), ...splitNames(form.get("roles"))]),
];
