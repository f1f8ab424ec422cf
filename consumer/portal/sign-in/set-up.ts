// /set-up: whoever holds the one-time link becomes the first administrator.
import type { Database } from "../../../src/store/schema/index.js";
import { html } from "../../../src/text/html.js";
import { ADMINISTRATOR, isSetUpLink, spendSetUpLink, type Accounts } from "../accounts/index.js";
import { redirect } from "../http/index.js";
import { hidden, input, type Screen } from "../ui/index.js";
import { showCard } from "./card.js";
import type { CookieIdentity } from "./cookie-identity.js";
import { newPassword, newPasswordFields } from "./new-password.js";
import type { SignInSettings } from "./settings.js";

async function becomeAdministrator(
  { form, person, viewer }: Screen,
  accounts: Accounts,
  identity: CookieIdentity,
  key: string,
): Promise<void> {
  const alongside = (db: Database): Promise<void> => spendSetUpLink(db, key);
  const known = person && (await accounts.withId(person.id));
  const by = { name: known?.name ?? form.get("name"), via: "browser" } as const;
  if (known)
    return accounts.change(
      known.id,
      { roles: [...known.roles, ADMINISTRATOR] },
      { by, alongside, from: known.revision },
    );
  const change = { password: newPassword(form), roles: [ADMINISTRATOR] };
  const account = await accounts.add(form.get("name"), change, { by, alongside });
  await identity.signIn(viewer, account.id);
}

export async function setUp(
  screen: Screen,
  settings: SignInSettings,
  db: Database,
  accounts: Accounts,
  identity: CookieIdentity,
): Promise<void> {
  const { text, form, person, viewer } = screen;
  const key = (screen.posted ? form : screen.query).get("key");
  if (!(await isSetUpLink(db, key))) {
    form.refuse("", text("people.setUpSpent"), 410);
    const next = html`<a class="button primary" href="${screen.url("/admin")}">${text(person ? "site.administration" : "site.signIn")}</a>`;
    return showCard(screen, text("people.setUp"), next);
  }
  // Where there are no passwords, the first administrator is someone whom the provider knows.
  if (!person && !settings.passwords) {
    return redirect(viewer.response, screen.url("/sign-in", { return: screen.url("/set-up", { key }) }));
  }
  if (screen.posted && (await form.attempt(() => becomeAdministrator(screen, accounts, identity, key))))
    return screen.goTo("/admin");
  const attributes = html`required autofocus autocomplete="username" autocapitalize="none" spellcheck="false"`;
  const fields = person
    ? html`<button class="button primary">${text("people.claim", { name: person.name })}</button>`
    : html`${input(form, "name", text("people.name"), { attributes })}${newPasswordFields(form, text("people.password"))}
<button class="button primary">${text("people.createAdministrator")}</button>`;
  const intro = html`<p class="muted">${text("people.setUpIntro")}</p>`;
  showCard(screen, text("people.setUp"), html`${intro}${screen.post("/set-up", html`${hidden({ key })}${fields}`)}`);
}
