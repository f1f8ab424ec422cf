// /sign-in and /sign-out.
import { traceOf } from "../../../../src/observe/trace.js";
import { clientAddress } from "../../../../src/request-origin.js";
import { html } from "../../../../src/text/html.js";
import { redirect } from "../../http/redirect.js";
import { Refusal } from "../../refusal.js";
import { hidden, input } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import type { Account } from "../account.js";
import { hasAdministrator } from "../accounts.js";
import { returnPath, showCard, type Door } from "./door.js";

export async function showSignIn(screen: Screen, back = screen.query.get("return")): Promise<void> {
  const { text, form, viewer } = screen;
  const { passwords, openId } = viewer.portal.settings.signIn;
  const unset = !openId && !(await hasAdministrator(viewer.portal.host.store.db));
  const provider = openId && text("people.signInWith", { provider: openId.label ?? new URL(openId.issuer).host });
  const name = html`required autocomplete="username" autocapitalize="none" spellcheck="false"${!form.has("name") && html` autofocus`}`;
  const secret = html`required autocomplete="current-password"${form.has("name") && html` autofocus`}`;
  const byPassword = html`${hidden({ return: back })}
${input(form, "name", text("people.name"), { attributes: name })}
${input(form, "password", text("people.password"), { type: "password", attributes: secret })}
<button class="button primary">${text("site.signIn")}</button>`;
  showCard(
    screen,
    text("site.signIn"),
    html`${unset && html`<p class="notice">${text("people.notSetUp")}</p>`}
${provider && screen.post("/sign-in/openid", html`${hidden({ return: back })}<button class="button${!passwords && " primary"}">${provider}</button>`)}
${provider && passwords && html`<p class="divider">${text("people.or")}</p>`}
${passwords && screen.post("/sign-in", byPassword)}`,
  );
}

/** Checks a password, within the limits on attempts. */
export async function authenticate(screen: Screen, door: Door, name: string, password: string): Promise<Account> {
  const { request, portal } = screen.viewer;
  const address = clientAddress(request, portal.host.trustProxy);
  const account = await door.attempts.guard(name, address, () => door.accounts.authenticate(name, password));
  if (account) return account;
  // Not the name, which is sometimes a password typed in the wrong box.
  portal.host.log.warn({ requestId: traceOf(request).requestId, address }, "a wrong name or password was given");
  throw new Refusal("people.wrongPassword", { status: 403 });
}

export async function signIn(screen: Screen, door: Door): Promise<void> {
  const { form, viewer } = screen;
  const signedIn = await form.attempt(async () => {
    if (!viewer.portal.settings.signIn.passwords) throw new Refusal("people.noPasswords", { status: 403 });
    const account = await authenticate(screen, door, form.get("name"), form.exact("password"));
    await door.people.signIn(viewer, account.id);
  });
  if (signedIn) return redirect(viewer.response, returnPath(viewer.prefix, form.get("return")));
  await showSignIn(screen, form.get("return"));
}

export async function signOut(screen: Screen, door: Door): Promise<void> {
  await door.people.signOut(screen.viewer);
  screen.goTo("/");
}
