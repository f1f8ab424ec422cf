// /sign-in/openid leads to the provider, which sends the browser back to /sign-in/callback.
import type { Log } from "../../../src/observe/log.js";
import { traceOf } from "../../../src/observe/trace.js";
import { newToken, type Accounts } from "../accounts/index.js";
import { Cookie, redirect } from "../http/index.js";
import { PortalError } from "../text/index.js";
import type { Screen } from "../ui/index.js";
import { returnPath } from "./card.js";
import type { CookieIdentity } from "./cookie-identity.js";
import { describeOpenIdError, OpenIdProvider } from "./open-id-provider.js";
import type { OpenIdSettings } from "./settings.js";
import type { SignInScreen } from "./sign-in.js";

/** Holds a sign-in that is under way, so that any instance can finish it: its secret, and where it leads back to. */
const pending = new Cookie("portal_openid");

const callbackOf = ({ viewer }: Screen): string => `${viewer.absoluteBase()}/sign-in/callback`;

export class OpenIdSignIn {
  readonly #provider: OpenIdProvider;
  readonly #accounts: Accounts;
  readonly #identity: CookieIdentity;
  readonly #signInScreen: SignInScreen;
  readonly #log: Log;

  constructor(
    settings: OpenIdSettings,
    accounts: Accounts,
    identity: CookieIdentity,
    signInScreen: SignInScreen,
    log: Log,
  ) {
    this.#provider = new OpenIdProvider(settings, log);
    this.#accounts = accounts;
    this.#identity = identity;
    this.#signInScreen = signInScreen;
    this.#log = log;
  }

  async begin(screen: Screen): Promise<void> {
    const { form, viewer } = screen;
    const back = returnPath(viewer.prefix, form.get("return"));
    const begun = await form.attempt(async () => {
      const secret = newToken();
      const url = await this.#reportingFailure(screen, this.#provider.authorisationUrl(callbackOf(screen), secret));
      pending.write(viewer, `${secret}.${Buffer.from(back).toString("base64url")}`);
      redirect(viewer.response, url);
    });
    if (!begun) await this.#signInScreen.show(screen, back);
  }

  async finish(screen: Screen): Promise<void> {
    const { form, query, viewer } = screen;
    const [secret, path = ""] = pending.read(viewer.request)?.split(".") ?? [];
    const back = returnPath(viewer.prefix, Buffer.from(path, "base64url").toString());
    pending.write(viewer, "");
    const finished = await form.attempt(async () => {
      if (!secret) throw new PortalError("people.notBegun");
      const answer = new URL(`${callbackOf(screen)}?${query.values.toString()}`);
      const user = await this.#reportingFailure(screen, this.#provider.finish(answer, secret));
      const account = await this.#accounts.admit(user);
      if (account.disabled) throw new PortalError("people.accountDisabled", { status: 403 });
      await this.#identity.signIn(viewer, account.id);
    });
    if (finished) redirect(viewer.response, back);
    else await this.#signInScreen.show(screen, back);
  }

  /** If the provider fails, what it said goes to the log, and the visitor gets the request id to find it by. */
  async #reportingFailure<T>({ viewer }: Screen, answer: Promise<T>): Promise<T> {
    try {
      return await answer;
    } catch (error) {
      if ((error as { error?: unknown }).error === "access_denied")
        throw new PortalError("people.denied", { status: 403 });
      const { requestId } = traceOf(viewer.request);
      this.#log.warn({ requestId, problem: describeOpenIdError(error) }, "an OpenID sign-in failed");
      throw new PortalError("people.providerFailed", { values: { requestId }, status: 502 });
    }
  }
}
