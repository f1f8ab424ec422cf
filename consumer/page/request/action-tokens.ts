import { isToken, maskToken } from "../../../src/masked-token.js";
import { PageError, type PlacedWindow, type Visitor } from "../model/index.js";
import type { Producers } from "../producers/index.js";
import type { Signer } from "../url/index.js";

/** The tokens that show a request to come from one of this visitor's own pages, against cross-site request forgery. */
export class ActionTokens {
  /** Masked once for each reply, by what they are good for. */
  #masked: Map<string, string> | undefined;

  constructor(
    private readonly signer: Signer,
    private readonly producers: Producers,
    private readonly visitor: Visitor,
  ) {}

  get forPage(): string {
    return this.forWindow(undefined);
  }

  forWindow(window: PlacedWindow | undefined): string {
    const scope = this.#scopeOf(window);
    let token = (this.#masked ??= new Map<string, string>()).get(scope);
    if (!token) this.#masked.set(scope, (token = maskToken(this.signer.actionToken(scope))));
    return token;
  }

  /** A sandboxed producer can read the token in its own URLs, so it gets one that is good for its window alone. */
  #scopeOf(window: PlacedWindow | undefined): string {
    const isSandboxed = window && this.producers.get(window.settings.producer)?.settings.isolation === "sandbox";
    return isSandboxed ? `${this.visitor.session} ${window.key}` : this.visitor.session;
  }

  /** Throws a 403 unless `token` is the page's or the window's. */
  check(token: unknown, window?: PlacedWindow): void {
    const scopes = [this.#scopeOf(window), this.visitor.session];
    if (scopes.some((scope) => isToken(token, this.signer.actionToken(scope)))) return;
    const why = this.visitor.isNew
      ? "Your browser sent no cookie of this site, which forms need."
      : "This form is out of date, or comes from another site.";
    throw new PageError(403, `${why} Nothing was changed. Open the page again, and repeat what you did.`);
  }
}
