// /set-up: whoever holds the one-time link becomes the first administrator.
import { html } from "../../../../src/text/html.js";
import { redirect } from "../../http/redirect.js";
import { hidden, input } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import { ADMINISTRATOR } from "../roles.js";
import { isSetUpLink, spendSetUpLink } from "../set-up-links.js";
import { showCard, type Door } from "./door.js";
import { newPassword, newPasswordFields } from "./new-password.js";

async function becomeAdministrator({ form, person, viewer }: Screen, door: Door, key: string): Promise<void> {
  const alongside = (db: Parameters<typeof spendSetUpLink>[0]): Promise<void> => spendSetUpLink(db, key);
  const known = person && (await door.accounts.withId(person.id));
  if (known) return door.accounts.change(known.id, { roles: [...known.roles, ADMINISTRATOR] }, { alongside });
  const change = { password: newPassword(form), roles: [ADMINISTRATOR] };
  const account = await door.accounts.add(form.get("name"), change, alongside);
  await door.people.signIn(viewer, account.id);
}

export async function setUp(screen: Screen, door: Door): Promise<void> {
  const { text, form, person, viewer } = screen;
  const key = (screen.posted ? form : screen.query).get("key");
  if (!(await isSetUpLink(viewer.portal.host.store.db, key))) {
    form.refuse("", text("people.setUpSpent"), 410);
    const next = html`<a class="button primary" href="${screen.url("/admin")}">${text(person ? "site.administration" : "site.signIn")}</a>`;
    return showCard(screen, text("people.setUp"), next);
  }
  // Where there are no passwords, the first administrator is someone whom the provider knows.
  if (!person && !viewer.portal.settings.signIn.passwords) {
    return redirect(viewer.response, screen.url("/sign-in", { return: screen.url("/set-up", { key }) }));
  }
  if (screen.posted && (await form.attempt(() => becomeAdministrator(screen, door, key)))) return screen.goTo("/admin");
  const attributes = html`required autofocus autocomplete="username" autocapitalize="none" spellcheck="false"`;
  const fields = person
    ? html`<button class="button primary">${text("people.claim", { name: person.name })}</button>`
    : html`${input(form, "name", text("people.name"), { attributes })}${newPasswordFields(form, text("people.password"))}
<button class="button primary">${text("people.createAdministrator")}</button>`;
  const intro = html`<p class="muted">${text("people.setUpIntro")}</p>`;
  showCard(screen, text("people.setUp"), html`${intro}${screen.post("/set-up", html`${hidden({ key })}${fields}`)}`);
}
