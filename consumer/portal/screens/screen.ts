// One request for a sign-in or administration screen. No posted form reaches its handler unchecked.
import type { Request, RequestHandler } from "express";
import { html, type Html } from "../../../src/text/html.js";
import { PageError } from "../../page/page-error.js";
import { viewerOf } from "../express-app.js";
import { readOwnForm } from "../http/own-form.js";
import { redirect } from "../http/redirect.js";
import type { SignedIn } from "../people/sign-ins.js";
import { digestOf, newToken, sameToken } from "../people/tokens.js";
import { Refusal } from "../refusal.js";
import type { Text, TextKey } from "../text/texts.js";
import type { Viewer } from "../viewer.js";
import { Cookie } from "./cookies.js";
import { hidden } from "./fields.js";
import { Form } from "./form.js";

/** What a stranger's forms are tied to, since there is no sign-in yet. */
const strangersCookie = new Cookie("portal_form");

/** What can be said after a redirect: `done.saved` is `saved`. */
export type Done = TextKey extends infer Key ? (Key extends `done.${infer Name}` ? Name : never) : never;

export class Screen {
  readonly viewer: Viewer;
  readonly text: Text;
  readonly person: SignedIn | undefined;
  readonly params: Record<string, string>;
  readonly query: Form;
  /** What was posted. It is empty for a GET. */
  form: Form;
  #token: string | undefined;

  constructor(request: Request) {
    this.viewer = viewerOf(request);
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
    return `${this.viewer.prefix}${path}${given.length ? `?${search}` : ""}`;
  }

  goTo(path: string, done?: Done, query: Record<string, string | number | undefined> = {}): void {
    redirect(this.viewer.response, this.url(path, { ...query, done }));
  }

  /** Says what the last form did. */
  doneNotice(): Html | false {
    const key = `done.${this.query.get("done")}` as TextKey;
    const message = !this.posted && this.query.has("done") && this.text(key);
    return Boolean(message) && html`<p class="notice success" role="status">${message}</p>`;
  }

  /** A form that posts to `path` with this visitor's token. */
  post(path: string, content: Html, attributes?: Html): Html {
    return html`<form method="post" action="${this.url(path)}" ${attributes}>${hidden({ token: this.#ownToken() })}${content}</form>`;
  }

  require(role?: string): SignedIn {
    if (!this.person) throw new PageError(401, this.text("problem.401"));
    if (role && !this.person.roles.includes(role)) throw new PageError(403, this.text("people.noAccess"));
    return this.person;
  }

  found<T>(value: T | undefined): T {
    if (value === undefined) throw new PageError(404, this.text("problem.noPage"));
    return value;
  }

  async readForm(): Promise<void> {
    const { request, portal } = this.viewer;
    const values = await readOwnForm(this.viewer, portal.settings.limits.screenFormBytes);
    // Cookies are shared with sibling hosts and other ports, so what the browser says of the origin counts too.
    const foreign = /^(cross|same)-site$/.test(String(request.headers["sec-fetch-site"]));
    if (foreign || !sameToken(values.get("token") ?? "", this.#ownToken())) {
      throw new PageError(403, this.text("form.expired"));
    }
    this.form = new Form(this.text, values);
  }

  #ownToken(): string {
    if (this.person) return this.person.token;
    if (!this.#token) {
      let secret = strangersCookie.read(this.viewer.request);
      if (!secret) strangersCookie.write(this.viewer, (secret = newToken()));
      this.#token = digestOf(secret);
    }
    return this.#token;
  }
}

export type Handler = (screen: Screen) => void | Promise<void>;

export function screen(handler: Handler): RequestHandler {
  return async (request) => {
    const current = new Screen(request);
    if (current.posted) await current.readForm();
    try {
      await handler(current);
    } catch (error) {
      throw error instanceof Refusal ? new PageError(error.status, error.wordedIn(current.text)) : error;
    }
  };
}

/** Lets through only those who have the role. */
export function only(role: string): RequestHandler {
  return (request, _response, next) => {
    new Screen(request).require(role);
    next();
  };
}
