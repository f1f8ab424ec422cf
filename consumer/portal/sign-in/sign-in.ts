// /sign-in: the password form, and the button that leads to the OpenID provider.
import { html } from "../../../src/text/html.js";
import type { Accounts } from "../accounts/index.js";
import { redirect } from "../http/index.js";
import { PortalError } from "../text/index.js";
import { hidden, input, type Screen } from "../ui/index.js";
import { returnPath, showCard } from "./card.js";
import type { CookieIdentity } from "./cookie-identity.js";
import type { PasswordCheck } from "./password-check.js";
import type { SignInSettings } from "./settings.js";

export class SignInScreen {
  readonly #settings: SignInSettings;
  readonly #accounts: Accounts;
  readonly #passwords: PasswordCheck;
  readonly #identity: CookieIdentity;

  constructor(settings: SignInSettings, accounts: Accounts, passwords: PasswordCheck, identity: CookieIdentity) {
    this.#settings = settings;
    this.#accounts = accounts;
    this.#passwords = passwords;
    this.#identity = identity;
  }

  /** `back` is where the visitor goes once signed in. */
  async show(screen: Screen, back: string): Promise<void> {
    const { text, form } = screen;
    const { passwords, openId } = this.#settings;
    const unset = !openId && !(await this.#accounts.hasAdministrator());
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

  async submit(screen: Screen): Promise<void> {
    const { form, viewer } = screen;
    const signedIn = await form.attempt(async () => {
      if (!this.#settings.passwords) throw new PortalError("people.noPasswords", { status: 403 });
      const account = await this.#passwords.authenticate(viewer.request, form.get("name"), form.exact("password"));
      await this.#identity.signIn(viewer, account.id);
    });
    if (signedIn) return redirect(viewer.response, returnPath(viewer.prefix, form.get("return")));
    await this.show(screen, form.get("return"));
  }
}
