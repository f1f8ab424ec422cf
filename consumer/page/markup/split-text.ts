import type { Gap } from "../url/index.js";

/** Text whose tokens are rewritten except for the gaps that depend on the request. This is what gets cached. */
export class SplitText {
  readonly #onlyLinks: boolean;
  #lastStart: string | undefined;
  #lastText = "";

  constructor(
    /** One more than there are gaps. */
    private readonly pieces: string[],
    private readonly gaps: Gap[] = [],
    /** Whether a URL in it was so long that a part went into the database. */
    readonly hasStoredState = false,
  ) {
    this.#onlyLinks = gaps.every((gap) => gap === "link");
  }

  fill(valueOf: (gap: Gap) => string): string {
    if (this.gaps.length === 0) return this.pieces[0]!;
    if (this.#onlyLinks) {
      // Most views of a cached page are of one state, its default.
      const start = valueOf("link");
      if (start !== this.#lastStart) [this.#lastStart, this.#lastText] = [start, this.pieces.join(start)];
      return this.#lastText;
    }
    const values: Partial<Record<Gap, string>> = {};
    let text = this.pieces[0]!;
    this.gaps.forEach((gap, i) => (text += (values[gap] ??= valueOf(gap)) + this.pieces[i + 1]!));
    return text;
  }
}
