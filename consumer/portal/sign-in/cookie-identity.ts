// The cookie that says who is signed in. It is read on every request.
import type { IncomingMessage } from "node:http";
import { maskToken } from "../../../src/masked-token.js";
import type { PageEngine } from "../../page/index.js";
import { DESIGNER, digestOf, type SignedIn, type SignIns } from "../accounts/index.js";
import { Cookie } from "../http/index.js";
import type { PortalPage } from "../site/index.js";
import type { AccountLinks, Identity, Viewer } from "../ui/index.js";

const cookie = new Cookie("wsrp_sign_in");
const SIGN_IN_SCREEN = /^\/(sign-in|set-up)\b/;

export class CookieIdentity implements Identity {
  readonly #signIns: SignIns;
  readonly #engine: Pick<PageEngine, "signOut">;

  constructor(signIns: SignIns, engine: Pick<PageEngine, "signOut">) {
    this.#signIns = signIns;
    this.#engine = engine;
  }

  async identify(request: IncomingMessage): Promise<SignedIn | undefined> {
    const secret = cookie.read(request);
    return secret === undefined ? undefined : this.#signIns.find(digestOf(secret));
  }

  links({ prefix, url, person }: Pick<Viewer, "prefix" | "url" | "person">, page?: PortalPage): AccountLinks {
    if (!person) {
      const there = SIGN_IN_SCREEN.test(url.slice(prefix.length));
      return there ? {} : { signIn: `${prefix}/sign-in?return=${encodeURIComponent(url)}` };
    }
    const { token, roles } = person as SignedIn;
    const designs = roles.includes(DESIGNER);
    return {
      signOut: { action: `${prefix}/sign-out`, fields: { token: maskToken(token) } },
      account: `${prefix}/account`,
      administration: designs ? `${prefix}/admin` : undefined,
      editPage: designs && page ? `${prefix}/admin/pages/${page.name}` : undefined,
    };
  }

  /** Ends the browser's earlier sessions, so that an id that was planted before signing in is worth nothing. */
  async signIn(viewer: Viewer, accountId: string): Promise<void> {
    const secret = await this.#signIns.begin(accountId);
    await this.#endSessions(viewer);
    cookie.write(viewer, secret);
  }

  async signOut(viewer: Viewer): Promise<void> {
    await this.#endSessions(viewer);
    cookie.write(viewer, "");
  }

  async #endSessions({ request, response, person }: Viewer): Promise<void> {
    if (person) await this.#signIns.end((person as SignedIn).signInId);
    await this.#engine.signOut(request, response, person);
  }
}
