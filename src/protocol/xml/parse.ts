import { SaxesParser } from "saxes";
import { runAtOnce, type Steps } from "../../steps.js";
import { isWide, joinPieces, piecesOf } from "../../text/long-text.js";
import { MessageError } from "../message-error.js";
import { referencedCharacter } from "./character-reference.js";
import { ParsedElement } from "./element.js";
import { FORBIDDEN_CHARACTER } from "./escape.js";
import { HeldText } from "./held-text.js";
import { parsePlainXml } from "./plain.js";
import { TextRuns } from "./text-runs.js";
import { splitName, TreeBuilder, type XmlLimits } from "./tree.js";

export { ParsedElement, type XmlLimits };

export const DEFAULT_XML_LIMITS: XmlLimits = { maxDepth: 100, maxNodes: 500_000 };

/** Of an attribute, or of a field that is not content. */
export const LONGEST_VALUE = 4 * 1024 ** 2;

/** Stands in saxes' pending text for what has been moved out of it. XML forbids it, so no document can hold one. */
const MOVED = "\0";
/** Longer than any reference, and than any value of the XML declaration, which saxes checks by itself. */
const LONG = 1024;

/** saxes' states, and what it would do more with in each than keep it. */
const [IN_TEXT, IN_CDATA] = [13, 20];
const NEEDS_SAXES = new Map([
  [IN_TEXT, /[<&>\]\r\x7f-\x9f\u2028\ud800-\udfff]/],
  [IN_CDATA, /[\]\r\x7f-\x9f\u2028\ud800-\udfff]/],
]);

/** The members of saxes that it does not declare, and for which its version is pinned. */
interface SaxesInternals {
  text: string;
  entity: string;
  state: number;
  tags: unknown[];
  /** How much of `]]>` the text ends in. */
  forbiddenState: number;
  /** A CR or half a surrogate pair. */
  carriedFromPrevious: string | undefined;
  parseEntity(reference: string): string;
}

class TolerantParser extends (SaxesParser as unknown as new () => Omit<SaxesParser, keyof SaxesInternals> &
  SaxesInternals) {
  #moved: string[] = [];
  readonly #held = new HeldText();
  #hasWideReference = false;

  override parseEntity(reference: string): string {
    const character = referencedCharacter(reference);
    if (character && character > "\xff") this.#hasWideReference = true;
    return character ?? super.parseEntity(reference);
  }

  /**
   * saxes adds to its pending text at every reference, CR or bracket, and V8 keeps each addition as an object until the
   * string is read, which copies it. Moving the text out after each piece bounds both those objects and the copying.
   */
  writePiece(piece: string): void {
    const { text, entity } = this;
    if (entity.length > LONG) this.fail("a reference has no end");
    if (text.length > LONG) {
      if (text.startsWith(MOVED)) this.#moved.push(text.slice(1));
      else this.#moved = [text];
      this.text = MOVED;
    }
    // Stacks that do not escape a control character send it as it is. That too costs only the one character.
    const allowed = piece.replace(FORBIDDEN_CHARACTER, "\ufffd");
    if (this.#mayPassOver(allowed)) this.#passOver(allowed);
    else this.write(allowed);
    this.#held.add(piece.length, this.#hasWideReference || isWide(allowed));
    this.#hasWideReference = false;
  }

  /** Most of a large message is the middle of one long text, which saxes would read a character at a time. */
  #mayPassOver(piece: string): boolean {
    const isInLongText = this.text.startsWith(MOVED) && this.tags.length > 0;
    const isSettled = this.carriedFromPrevious === undefined && (this.state === IN_CDATA || this.forbiddenState === 0);
    return isInLongText && isSettled && NEEDS_SAXES.get(this.state)?.test(piece) === false;
  }

  #passOver(piece: string): void {
    if (this.text !== MOVED) this.#moved.push(this.text.slice(1));
    this.#moved.push(piece);
    this.text = MOVED;
    this.column += piece.length;
    for (let at = piece.indexOf("\n"); at >= 0; at = piece.indexOf("\n", at + 1)) {
      this.line++;
      this.column = piece.length - at - 1;
    }
  }

  /** A text or a value that saxes has reported, with what was moved out of it. */
  piecesOf(text: string): string[] {
    return text.startsWith(MOVED) ? [...this.#moved.splice(0), text.slice(1)] : [text];
  }

  whole(value: string): string {
    if (!value.startsWith(MOVED)) return value.toWellFormed();
    const pieces = this.piecesOf(value);
    if (pieces.reduce((sum, { length }) => sum + length, 0) > LONGEST_VALUE) {
      throw new MessageError("too-large", `an attribute is longer than ${LONGEST_VALUE} characters`);
    }
    return runAtOnce(joinPieces(pieces));
  }
}

function parserFor(tree: TreeBuilder, texts = new TextRuns(tree)): TolerantParser {
  const parser = new TolerantParser();
  parser.on("attribute", ({ name, value }) => tree.attribute(splitName(name), parser.whole(value)));
  parser.on("opentag", ({ name }) => {
    texts.end();
    tree.open(splitName(name), parser.line);
  });
  parser.on("closetag", () => {
    texts.end();
    tree.close();
  });
  parser.on("text", (text) => texts.add(parser.piecesOf(text)));
  parser.on("cdata", (text) => texts.add(parser.piecesOf(text)));
  // WS-Security refuses a signed name that a comment splits.
  parser.on("comment", () => tree.comment());
  parser.on("doctype", () => {
    throw new MessageError("not-soap", "a DOCTYPE is not allowed");
  });
  return parser;
}

/**
 * V8 forgets the shape of an object when the last one is collected. saxes would meet a new shape after each collection,
 * and soon run several times as slowly, so one parser is kept for ever.
 */
const keptAlive: TolerantParser[] = [];

/** Reads all of XML, a piece at each step, and names what is wrong with what is not XML. */
function* readWithSaxes(pieces: Iterable<string>, limits: XmlLimits): Steps<ParsedElement> {
  keptAlive[0] ??= parserFor(new TreeBuilder(limits));
  const tree = new TreeBuilder(limits);
  const texts = new TextRuns(tree);
  const parser = parserFor(tree, texts);
  try {
    for (const piece of pieces) {
      parser.writePiece(piece);
      yield* texts.joinLongOnes();
      yield;
    }
    parser.close();
  } catch (error) {
    if (error instanceof MessageError) throw error;
    const cause = (error as Error).message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 200);
    throw new MessageError("ill-formed", `ill-formed XML at line ${parser.line}, column ${parser.column}: ${cause}`);
  }
  return tree.root!;
}

export function parseAnyXml(xml: string, limits: XmlLimits): ParsedElement {
  return runAtOnce(readWithSaxes(piecesOf(xml), limits));
}

/** Parses a document within limits. A DOCTYPE is refused, so no entity is ever defined, expanded or fetched. */
export function parseXml(xml: string, limits: XmlLimits = DEFAULT_XML_LIMITS): ParsedElement {
  // JSPs and PHP scripts often print a blank line before the declaration.
  const text = xml.trimStart();
  return parsePlainXml(text, limits) ?? parseAnyXml(text, limits);
}

function* withoutLeadingSpace(pieces: Iterable<string>): Generator<string> {
  let started = false;
  for (const piece of pieces) {
    const text: string = started ? piece : piece.trimStart();
    started ||= text !== "";
    yield text;
  }
}

/** The same as {@link parseXml}, for a document that is too long to decode or read in one go. */
export function parseXmlPieces(pieces: Iterable<string>, limits = DEFAULT_XML_LIMITS): Steps<ParsedElement> {
  return readWithSaxes(withoutLeadingSpace(pieces), limits);
}
