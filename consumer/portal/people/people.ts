// The portal's identity: who is signed in, and where signing in and out happens. It is on the path of every request.
import type { IncomingMessage } from "node:http";
import type { Host } from "../../../src/service.js";
import type { AccountLinks, Identity } from "../identity.js";
import { Cookie } from "../screens/cookies.js";
import type { PortalPage } from "../settings.js";
import type { Viewer } from "../viewer.js";
import { DESIGNER } from "./roles.js";
import type { PeopleLimits } from "./settings.js";
import { SignIns, type SignedIn } from "./sign-ins.js";
import { digestOf } from "./tokens.js";

const cookie = new Cookie("wsrp_sign_in");
const SIGN_IN_SCREEN = /^\/(sign-in|set-up)\b/;

export class People implements Identity {
  readonly signIns: SignIns;

  private constructor(signIns: SignIns) {
    this.signIns = signIns;
  }

  static async start({ store, log }: Host, limits: PeopleLimits): Promise<People> {
    return new People(new SignIns(store, log, limits, await store.signingKey("portal-forms")));
  }

  identify(request: IncomingMessage): SignedIn | undefined | Promise<SignedIn | undefined> {
    const secret = cookie.read(request);
    return secret === undefined ? undefined : this.signIns.find(digestOf(secret));
  }

  links({ prefix, url, person }: Viewer, page?: PortalPage): AccountLinks {
    if (!person) {
      const there = SIGN_IN_SCREEN.test(url.slice(prefix.length));
      return there ? {} : { signIn: `${prefix}/sign-in?return=${encodeURIComponent(url)}` };
    }
    const { token, roles } = person as SignedIn;
    const designs = roles.includes(DESIGNER);
    return {
      signOut: { action: `${prefix}/sign-out`, fields: { token } },
      account: `${prefix}/account`,
      administration: designs ? `${prefix}/admin` : undefined,
      editPage: designs && page ? `${prefix}/admin/pages/${page.name}` : undefined,
    };
  }

  /** Nothing that the browser held before names the new session. */
  async signIn(viewer: Viewer, accountId: string): Promise<void> {
    const secret = await this.signIns.begin(accountId);
    await this.#leave(viewer);
    cookie.write(viewer, secret);
  }

  async signOut(viewer: Viewer): Promise<void> {
    await this.#leave(viewer);
    cookie.write(viewer, "");
  }

  async #leave({ portal, request, response, person }: Viewer): Promise<void> {
    if (person) await this.signIns.end((person as SignedIn).signInId);
    await portal.engine.signOut(request, response, person);
  }
}
