// One request for a sign-in or administration screen. No posted form reaches its handler unchecked.
import type { IncomingMessage } from "node:http";
import type { Request, RequestHandler } from "express";
import { isToken, maskToken } from "../../../src/masked-token.js";
import { html, type Html } from "../../../src/text/html.js";
import { digestOf, newToken, type SignedIn } from "../accounts/index.js";
import { Cookie, readForm, redirect } from "../http/index.js";
import { PortalError, type Text, type TextKey } from "../text/index.js";
import { hidden } from "./fields.js";
import { Form } from "./form.js";
import type { Viewer } from "./viewer.js";

/** An anonymous visitor's form token comes from this cookie, since there is no sign-in to tie it to. */
const anonymousCookie = new Cookie("portal_form");

/** Express hands a route only the request, so the viewer is looked up by it. */
export const viewerByRequest = new WeakMap<IncomingMessage, Viewer>();

/** The name of a notice to show after a redirect: `saved` stands for the text `done.saved`. */
type Done = TextKey extends infer Key ? (Key extends `done.${infer Name}` ? Name : never) : never;

export class Screen {
  readonly viewer: Viewer;
  readonly text: Text;
  readonly person: SignedIn | undefined;
  readonly params: Record<string, string>;
  readonly query: Form;
  /** What was posted. It is empty for a GET. */
  form: Form;
  #token: string | undefined;
  #masked: string | undefined;

  constructor(request: Request) {
    this.viewer = viewerByRequest.get(request)!;
    this.text = this.viewer.text;
    this.person = this.viewer.person as SignedIn | undefined;
    this.params = request.params as Record<string, string>;
    this.query = new Form(this.text, new URLSearchParams(/\?.*/s.exec(request.url)?.[0]));
    this.form = new Form(this.text);
  }

  get posted(): boolean {
    return this.viewer.request.method === "POST";
  }

  /** A path of the portal, with its prefix and a query. */
  url(path: string, query: Record<string, string | number | undefined> = {}): string {
    const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
    const search = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
    return `${this.viewer.prefix}${path}${given.length ? `?${search.toString()}` : ""}`;
  }

  /** Redirects to a path of the portal, where the notice named by `done` is shown. */
  goTo(path: string, done?: Done, query: Record<string, string | number | undefined> = {}): void {
    redirect(this.viewer.response, this.url(path, { ...query, done }));
  }

  /** Says what the last form did. */
  doneNotice(): Html | false {
    const key = `done.${this.query.get("done")}` as TextKey;
    const message = !this.posted && this.query.has("done") && this.text(key);
    // The keyboard starts here and not at the top of the screen, unless the redirect names a control for it.
    const focus = !this.query.has("focus") && html` tabindex="-1" autofocus`;
    return Boolean(message) && html`<p class="notice success" role="status"${focus}>${message}</p>`;
  }

  /** A form that posts to `path` with this visitor's token. */
  post(path: string, content: Html, attributes?: Html): Html {
    return html`<form method="post" action="${this.url(path)}" ${attributes}>${hidden({ token: (this.#masked ??= maskToken(this.#ownToken())) })}${content}</form>`;
  }

  /** Who is signed in. Anyone else, or anyone without the role, is refused. */
  require(role?: string): SignedIn {
    if (!this.person) throw new PortalError("problem.401", { status: 401 });
    if (role && !this.person.roles.includes(role)) throw new PortalError("people.noAccess", { status: 403 });
    return this.person;
  }

  /** The value, or a 404 if there is none. */
  found<T>(value: T | undefined): T {
    if (value === undefined) throw new PortalError("problem.noPage", { status: 404 });
    return value;
  }

  /** Reads the posted form, and refuses it unless it came from one of this visitor's own screens. */
  async readForm(formBytes: number, setting: string): Promise<void> {
    const { request } = this.viewer;
    const values = await readForm(request, formBytes, setting);
    // Cookies are shared with sibling hosts and other ports, so what the browser says of the origin counts too.
    const foreign = /^(cross|same)-site$/.test(String(request.headers["sec-fetch-site"]));
    if (foreign || !isToken(values.get("token"), this.#ownToken())) {
      throw new PortalError("form.expired", { status: 403 });
    }
    this.form = new Form(this.text, values);
  }

  #ownToken(): string {
    if (this.person) return this.person.token;
    if (!this.#token) {
      let secret = anonymousCookie.read(this.viewer.request);
      if (!secret) anonymousCookie.write(this.viewer, (secret = newToken()));
      this.#token = digestOf(secret);
    }
    return this.#token;
  }
}

/** An Express route that runs `handler`, after reading and checking a posted form of at most `formBytes`. */
export function screenRoute(
  formBytes: number,
  handler: (screen: Screen) => unknown,
  setting = "screenFormBytes",
): RequestHandler {
  return async (request) => {
    const screen = new Screen(request);
    if (screen.posted) await screen.readForm(formBytes, setting);
    await handler(screen);
  };
}

/** Lets through only those who have the role. */
export function requireRole(role: string): RequestHandler {
  return (request, _response, next) => {
    new Screen(request).require(role);
    next();
  };
}
