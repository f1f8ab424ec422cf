import type { Authenticator } from "../access/authenticator.js";
import { BASIC_CHALLENGE } from "../access/credentials.js";
import { mayUse } from "../access/portlets.js";
import type { HttpCall } from "../call.js";
import type { ProducerSettings } from "../settings.js";

export interface Audience {
  status: number;
  /** Why no portlets are shown. */
  hidden?: string;
  maySee: (application: string) => boolean;
}

/** The test page shows portlets to no one who could not have called them, unless the operator says so. */
export function audienceOf(
  { request, response }: HttpCall,
  authenticator: Authenticator,
  settings: Pick<ProducerSettings, "testPage" | "registration">,
): Audience {
  const hide = (hidden: string, status = 200): Audience => ({ status, hidden, maySee: () => false });
  if (settings.testPage === false) return hide("The list of portlets is switched off.");
  const account = authenticator.accounts.ofTransport(request);
  if (authenticator.required && !account) {
    const wait = authenticator.accounts.attempts.retryAfter(request);
    if (wait) {
      response.setHeader("retry-after", wait);
      return hide(`Too many wrong passwords were given. Try again in ${wait} s.`, 429);
    }
    if (!authenticator.accounts.offersBasic) return hide("Only authenticated consumers see the portlets.");
    response.setHeader("www-authenticate", BASIC_CHALLENGE);
    return hide("Sign in with a consumer’s name and password to see the portlets.", 401);
  }
  const { mode, check } = settings.registration;
  const restricted = mode === "out-of-band" || (mode === "required" && check !== undefined);
  if (restricted && !settings.testPage) {
    return hide("Only registered consumers see the portlets. The setting testPage shows them here too.");
  }
  return { status: 200, maySee: (application) => mayUse(account, application) };
}
