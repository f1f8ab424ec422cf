import type { IncomingMessage, ServerResponse } from "node:http";
import { isSecure, pathPrefixOf, requestBase } from "../../../src/request-origin.js";
import type { Host } from "../../../src/service.js";
import { withinDeadline } from "../../../src/store/failures.js";
import type { PageEngine } from "../../page/index.js";
import type { StoredSite } from "../site/index.js";
import type { Texts } from "../text/index.js";
import { chosenColorScheme } from "./color-scheme.js";
import type { Identity } from "./identity.js";
import type { Theme } from "./theme/index.js";
import type { Viewer } from "./viewer.js";

const THEME_PATIENCE_MS = 1000;

type Address = Pick<Host, "publicUrl" | "trustProxy">;

/** Makes each request's {@link Viewer} in two steps, so that an error screen can be shown if the database fails. */
export class Viewers {
  readonly #address: Address;
  readonly #publicPrefix: string;
  readonly #theme: Theme;
  readonly #texts: Texts;
  readonly #identity: Identity;
  readonly #site: StoredSite;
  readonly #engine: Pick<PageEngine, "readAhead">;

  constructor(
    address: Address,
    theme: Theme,
    texts: Texts,
    identity: Identity,
    site: StoredSite,
    engine: Pick<PageEngine, "readAhead">,
  ) {
    this.#address = address;
    this.#publicPrefix = pathPrefixOf(address.publicUrl);
    this.#theme = theme;
    this.#texts = texts;
    this.#identity = identity;
    this.#site = site;
    this.#engine = engine;
  }

  /** What the request alone tells: nobody is signed in, and there are no pages. It takes the prefix off `request.url`. */
  anonymous(request: IncomingMessage, response: ServerResponse): Viewer {
    const { publicUrl, trustProxy } = this.#address;
    const identity = this.#identity;
    const prefix = this.#prefixOf(request);
    let path = request.url ?? "/";
    if (prefix && path.startsWith(prefix) && /^($|[/?])/.test(path.slice(prefix.length))) {
      request.url = path = path.slice(prefix.length).replace(/^\/?/, "/");
    }
    return {
      request,
      response,
      prefix,
      url: prefix + path,
      secure: publicUrl?.startsWith("https:") || isSecure(request, trustProxy),
      text: this.#texts.choose(request.headers["accept-language"]),
      language: this.#texts.language,
      theme: this.#theme,
      colorScheme: chosenColorScheme(request) ?? this.#theme.colorScheme,
      person: undefined,
      pages: [],
      absoluteBase: () => publicUrl ?? requestBase(request, trustProxy),
      accountLinks(page) {
        return identity.links(this, page);
      },
    };
  }

  /** The same viewer with what the database tells: who is signed in, and what pages there are. */
  async identify(viewer: Viewer): Promise<Viewer> {
    const [person, pages] = await Promise.all([this.#identity.identify(viewer.request), this.#site.pages()]);
    return { ...viewer, person, pages };
  }

  /** The same, for showing a page. While the database is away, a public one is shown as it is to a stranger. */
  identifyForPage(viewer: Viewer, name: string): Promise<Viewer> {
    return this.#site.readForPage(
      name,
      (expected) => {
        if (expected) this.#engine.readAhead(viewer.request, expected);
        return this.identify(viewer);
      },
      (pages) => ({ ...viewer, pages }),
    );
  }

  /** Brings the theme up to date for a request that reads nothing else. While the database is away, it stays as it is. */
  async refreshTheme(): Promise<void> {
    await withinDeadline(this.#site.current(), THEME_PATIENCE_MS).catch(() => {});
  }

  #prefixOf(request: IncomingMessage): string {
    const { publicUrl, trustProxy } = this.#address;
    if (publicUrl || !trustProxy || !request.headers["x-forwarded-prefix"]) return this.#publicPrefix;
    return requestBase(request, true).replace(/^\w+:\/\/[^/]*/, "");
  }
}
