import { STEP_SIZE, type Steps } from "../../steps.js";
import { joinPieces } from "../../text/long-text.js";
import type { ParsedElement } from "./element.js";
import type { TreeBuilder } from "./tree.js";

/** Gathers the text between two tags, of however many CDATA sections. A long one is joined later, in steps. */
export class TextRuns {
  readonly #tree: TreeBuilder;
  #pieces: string[] = [];
  #length = 0;
  readonly #long: { content: ParsedElement["content"]; index: number; pieces: string[] }[] = [];

  constructor(tree: TreeBuilder) {
    this.#tree = tree;
  }

  add(pieces: string[]): void {
    // This keeps the text's place, and counts towards the limit on nodes.
    this.#tree.text("");
    for (const piece of pieces) {
      this.#pieces.push(piece);
      this.#length += piece.length;
    }
  }

  /** Comes before each tag. */
  end(): void {
    const pieces = this.#pieces;
    if (pieces.length === 0) return;
    const { content } = this.#tree.current;
    const index = content.length - 1;
    if (this.#length > STEP_SIZE) this.#long.push({ content, index, pieces });
    else content[index] = pieces.join("").toWellFormed();
    this.#pieces = [];
    this.#length = 0;
  }

  *joinLongOnes(): Steps<void> {
    for (const { content, index, pieces } of this.#long.splice(0)) content[index] = yield* joinPieces(pieces);
  }
}
