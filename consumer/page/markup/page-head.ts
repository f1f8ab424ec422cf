import type { WindowResult } from "../model/index.js";

/** For a host that puts several windows in one document: leaves each head element to the first window that has it. */
export class PageHead {
  readonly #firstWindows = new Map<string, string>();

  /** Call it in the order in which the windows stand in the document. */
  withoutRepeats(result: WindowResult): WindowResult {
    if (!result.head) return result;
    let kept = "";
    let length = 0;
    for (const { key, html } of result.head) {
      if (!this.#firstWindows.has(key)) this.#firstWindows.set(key, result.id);
      if (this.#firstWindows.get(key) === result.id) kept += html;
      length += html.length;
    }
    return { ...result, head: undefined, markup: kept + result.markup.slice(length) };
  }
}
