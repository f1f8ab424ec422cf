// Makes a doubtful fragment stay in its window: takes out the tags that would reach the page, and closes what is open.
// The rest stays as it was written. A tree written out again would lose what only parsing gives, such as the tie
// between a field and a form that is not its ancestor.
import { setImmediate as nextTurn } from "node:timers/promises";
import { ErrorCodes, html, InsertionMode, Token } from "parse5";
import { escapeHtml } from "../../../src/text/html.js";
import { DocumentTags } from "./document-tags.js";
import { TreelessParser } from "./treeless-parser.js";

/** These act on the whole document, wherever they stand. */
const DOCUMENT_TAGS = new Set(["html", "head", "body", "base", "meta", "frameset", "frame"]);
/** Other requests get a turn after this many characters. */
const SLICE = 32 * 1024;
const CLOSING_PASSES = 8;
const SEPARATOR = "<!---->";

/** What becomes of `noscript`, whose content is text when scripts are on, and markup when they are off. */
type Noscript = "text" | "markup" | "dropped";

function startTag({ tagName, selfClosing }: Token.TagToken, attributes: Token.Attribute[]): string {
  const written = attributes.map(({ name, value }) => ` ${name}="${escapeHtml(value)}"`);
  return `<${tagName}${written.join("")}${selfClosing ? "/" : ""}>`;
}

function endTag(name: string): Token.TagToken {
  const tagName = name.toLowerCase();
  const flags = { selfClosing: false, ackSelfClosing: false };
  return { type: Token.TokenType.END_TAG, tagName, tagID: html.getTagID(tagName), attrs: [], location: null, ...flags };
}

class Repair extends TreelessParser {
  readonly #source: string;
  readonly #noscript: Noscript;
  readonly #documentTags = new DocumentTags();
  readonly #output: string[] = [];
  /** The source before this index has been dealt with. */
  #done = 0;
  /** The element whose text is being read, such as a script, and where it starts in the output. */
  #textElement: { name: string; index: number } | undefined;
  /** What ends the comment or the like in which the source breaks off. */
  #missingEnd = "";
  #isInEndTag = false;

  constructor(source: string, noscript: Noscript) {
    super(source.length, noscript !== "markup");
    this.#source = source;
    this.#noscript = noscript;
  }

  async run(): Promise<string> {
    const { length } = this.#source;
    for (let at = 0; at < length && this.#done < length; at += SLICE) {
      if (at > 0) await nextTurn();
      this.tokenizer.write(this.#source.slice(at, at + SLICE), false);
    }
    this.#endSource();
    this.#closeElements();
    return this.#output.join("") + this.#documentTags.standIns();
  }

  override onStartTag(token: Token.TagToken): void {
    const { tagName, attrs, location } = token;
    if (DOCUMENT_TAGS.has(tagName) && !(tagName === "meta" && attrs.some(({ name }) => name === "itemprop"))) {
      this.#documentTags.note(token);
      return this.#drop(token);
    }
    if (tagName === "plaintext") return this.#endAsText(token);
    // At the top, a shadow root would take over the element that holds the window.
    const takesOver = tagName === "template" && this.openElements.stackTop === 0;
    const rewritten = takesOver
      ? attrs.filter(({ name }) => name !== "shadowrootmode")
      : this.#documentTags.rebased(token);
    const text = rewritten && startTag(token, rewritten);
    const before = this.steps;
    super.onStartTag(token);
    if (this.steps === before) return this.#drop(token);
    if (this.insertionMode === InsertionMode.TEXT) {
      this.#keepUpTo(location!.startOffset);
      this.#textElement = { name: tagName, index: this.#output.length };
    }
    if (text) this.#replace(location!.startOffset, location!.endOffset, text);
  }

  override onEndTag(token: Token.TagToken): void {
    // The parser hands a tag to itself again after it has changed its mode.
    if (this.#isInEndTag) return super.onEndTag(token);
    const isHeeded = !DOCUMENT_TAGS.has(token.tagName) && this.#heeds(token);
    if (this.#textElement) this.#endText(token.location!.endOffset);
    // A block inside `noscript` may have closed it already, but with scripts on, this tag still ends its text.
    else if (!isHeeded && !(token.tagName === "noscript" && this.#noscript === "markup")) this.#drop(token);
  }

  override onDoctype(token: Token.DoctypeToken): void {
    this.#drop(token);
  }

  override onComment(token: Token.CommentToken): void {
    if (token.location!.endOffset > this.#source.length) this.#missingEnd = "-->";
    super.onComment(token);
  }

  /** The end of the fragment is not the end of the page, so it closes nothing. */
  override onEof(): void {}

  /** Parses an end tag, and says whether it meant anything here. If not, it would close something of the page's. */
  #heeds(token: Token.TagToken): boolean {
    const { steps, formElement } = this;
    const endsFormatting = this.activeFormattingElements.getElementEntryInScopeWithTagName(token.tagName);
    this.#isInEndTag = true;
    super.onEndTag(token);
    this.#isInEndTag = false;
    if (this.steps !== steps || this.formElement !== formElement) return true;
    return endsFormatting !== this.activeFormattingElements.getElementEntryInScopeWithTagName(token.tagName);
  }

  /** Nothing can close `plaintext`. */
  #endAsText(token: Token.TagToken): void {
    const { startOffset, endOffset } = token.location!;
    super.onStartTag({ ...token, tagName: "pre", tagID: html.TAG_ID.PRE });
    const text = escapeHtml(this.#source.slice(endOffset));
    if (text) super.onCharacter({ type: Token.TokenType.CHARACTER, chars: text, location: null });
    this.#replace(startOffset, this.#source.length, `<pre>${text}`);
    this.tokenizer.pause();
  }

  #endText(end: number, isCutShort = false): void {
    const { name, index } = this.#textElement!;
    this.#textElement = undefined;
    const isUnwanted = name === "title" || (name === "noscript" && this.#noscript === "dropped");
    // Half a script must not run.
    if (!isUnwanted && !(name === "script" && isCutShort)) return;
    if (isCutShort) this.#heeds(endTag(name));
    this.#output.length = index;
    this.#done = end;
    this.#separate();
  }

  #endSource(): void {
    const { length } = this.#source;
    if (this.#done === length) return;
    this.onParseError = ({ code }) => {
      if (code === ErrorCodes.eofInCdata) this.#missingEnd = "]]>";
      if (code === ErrorCodes.eofBeforeTagName) this.#missingEnd = SEPARATOR;
    };
    this.tokenizer.write("", true);
    const unfinishedTag = this.tokenizer["currentToken"];
    if (unfinishedTag) this.#replace(unfinishedTag.location!.startOffset, length, "");
    this.#keepUpTo(length);
    this.#output.push(this.#missingEnd);
  }

  #closeElements(): void {
    if (this.#textElement) this.#endText(this.#source.length, true);
    // Closing misnested formatting can open it again further in.
    for (let pass = 0; pass < CLOSING_PASSES; pass++) {
      const { length } = this.#output;
      const form = this.formElement && !this.openNames().includes("form") ? ["form"] : [];
      for (const name of [...this.openNames().reverse(), ...form]) this.#close(name);
      for (const name of this.formattingNames()) this.#close(name);
      if (this.#output.length === length) return;
    }
    throw new Error("the fragment is too broken to be put in a page");
  }

  #close(name: string): void {
    if (this.#heeds(endTag(name))) this.#output.push(`</${name}>`);
  }

  #drop({ location }: Token.TagToken | Token.DoctypeToken): void {
    this.#replace(location!.startOffset, Math.min(location!.endOffset, this.#source.length), "");
  }

  #keepUpTo(index: number): void {
    if (index <= this.#done) return;
    this.#output.push(this.#source.slice(this.#done, index));
    this.#done = index;
  }

  #replace(start: number, end: number, text: string): void {
    this.#keepUpTo(start);
    this.#done = end;
    if (text) this.#output.push(text);
    else this.#separate();
  }

  /** What stood on the two sides of a dropped tag must not join into a tag or a character reference. */
  #separate(): void {
    if (!this.#textElement && /(<|&#?\w*)$/.test(this.#output.at(-1)?.slice(-40) ?? "")) this.#output.push(SEPARATOR);
  }
}

export async function repair(fragment: string): Promise<string> {
  const forScripts = await new Repair(fragment, "text").run();
  if (!/<noscript/i.test(forScripts)) return forScripts;
  const forBoth = await new Repair(forScripts, "markup").run();
  if (forBoth === forScripts || forBoth === (await new Repair(forBoth, "text").run())) return forBoth;
  return new Repair(fragment, "dropped").run();
}
