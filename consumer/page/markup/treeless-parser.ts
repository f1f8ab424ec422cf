// HTML's parser without the tree. It knows what is open at each point, in memory that does not grow with the markup.
import { defaultTreeAdapter, html, Parser, type DefaultTreeAdapterMap, type Token, type TreeAdapter } from "parse5";

/** Browsers stop nesting here. */
const DEEPEST = 500;

type Adapter = TreeAdapter<DefaultTreeAdapterMap>;

const nothing = (): void => {};

const FORGETFUL: Adapter = {
  ...defaultTreeAdapter,
  appendChild: nothing,
  insertBefore: nothing,
  insertText: nothing,
  insertTextBefore: nothing,
  detachNode: nothing,
  setNodeSourceCodeLocation: nothing,
  updateNodeSourceCodeLocation: nothing,
};

/** Parses the content of a `div`. */
export class TreelessParser extends Parser<DefaultTreeAdapterMap> {
  /** Counts the elements that were made or closed. A tag that leaves it as it was has been ignored. */
  protected steps = 0;
  readonly #maxSteps: number;
  #inText = false;

  constructor(length: number, scriptingEnabled: boolean) {
    const element = (name: string): DefaultTreeAdapterMap["element"] => FORGETFUL.createElement(name, html.NS.HTML, []);
    const treeAdapter = { ...FORGETFUL };
    super({ scriptingEnabled, sourceCodeLocationInfo: true, treeAdapter }, FORGETFUL.createDocument(), element("div"));
    // Formatting that was left open is made again in each later block, so few tags can ask for a great many elements.
    this.#maxSteps = 10_000 + 4 * length;
    treeAdapter.createElement = (name, namespace, attributes) => {
      if (++this.steps > this.#maxSteps) throw new Error("the fragment leaves too many formatting elements open");
      return FORGETFUL.createElement(name, namespace, attributes);
    };
    treeAdapter.onItemPop = () => void this.steps++;
    treeAdapter.onItemPush = () => {
      if (this.openElements.stackTop > DEEPEST)
        throw new Error(`the fragment's elements nest more than ${DEEPEST} deep`);
    };
    this._insertFakeRootElement();
    this._resetInsertionMode();
  }

  /** The names of the open elements, outermost first. */
  protected openNames(): string[] {
    const { items, stackTop } = this.openElements;
    return items.slice(1, stackTop + 1).flatMap((item) => (item && "tagName" in item ? [item.tagName] : []));
  }

  /** The formatting elements that are open, or that the next text would open again, newest first. */
  protected formattingNames(): string[] {
    const names = [];
    for (let entry = this.activeFormattingElements.newest; entry && "element" in entry; entry = entry.older) {
      names.push(entry.element.tagName);
    }
    return names;
  }

  override _insertCharacters(): void {}

  // After its first word, a text changes nothing more. In a table, the parser would hold on to every word.
  override onCharacter(token: Token.CharacterToken): void {
    if (!this.#inText) super.onCharacter(token);
    this.#inText = true;
  }

  override onWhitespaceCharacter(token: Token.CharacterToken): void {
    if (!this.#inText) super.onWhitespaceCharacter(token);
  }

  override onStartTag(token: Token.TagToken): void {
    this.#inText = false;
    super.onStartTag(token);
  }

  override onEndTag(token: Token.TagToken): void {
    this.#inText = false;
    super.onEndTag(token);
  }
}
