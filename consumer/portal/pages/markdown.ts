// Turns a designer's Markdown into HTML that can run no script: raw HTML stays text, and links have known schemes.
import { createRequire } from "node:module";
import type { MarkdownIt, MarkdownItOptions, Token } from "markdown-it";
import { escapeHtml } from "../../../src/text/html.js";

// Short text can stand for very much HTML, by a table with missing cells or by a long link that is used many times.
const MOST_TOKENS = 50_000;
const MOST_LINK_CHARACTERS = 500_000;

class TooLarge extends Error {}

function createParser(): MarkdownIt {
  const Parser = createRequire(import.meta.url)("markdown-it") as new (options: MarkdownItOptions) => MarkdownIt;
  const parser = new Parser({ html: false, linkify: true });
  // A file's name, such as notes.md, is no address.
  parser.linkify.set({ fuzzyLink: false });
  // By now, spaces and control characters in the URL are percent-encoded, so a browser finds the same scheme as we do.
  parser.validateLink = (url) => /^(https?|mailto|tel):/i.test(url) || !/^[^/?#]*:/.test(url);
  parser.block.ruler.before("table", "size", ({ tokens }) => {
    if (tokens.length > MOST_TOKENS) throw new TooLarge();
    return false;
  });
  return parser;
}

let loaded: MarkdownIt | undefined;
/** A portal without text windows is spared the library's memory. */
const markdownIt = (): MarkdownIt => (loaded ??= createParser());

const withChildren = (tokens: Token[]): Token[] => tokens.flatMap((token) => [token, ...(token.children ?? [])]);

function parse(markdown: string): Token[] | undefined {
  try {
    const tokens = markdownIt().parse(markdown, {});
    const attributes = withChildren(tokens).flatMap(({ attrs }) => attrs ?? []);
    const characters = attributes.reduce((sum, [, value]) => sum + String(value).length, 0);
    return tokens.length > MOST_TOKENS || characters > MOST_LINK_CHARACTERS ? undefined : tokens;
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

/** A page's own URL holds its state, so a path is taken from the portal's root, and a bare name is a page's. */
function resolve(url: string, root: string): string {
  if (/^([^/?#]*:|\/\/|[?#]|$)/.test(url)) return url;
  if (!url.startsWith("/")) return `${root}/pages/${url}`;
  return /^\/(pages|admin)($|[/?#])/.test(url) ? root + url : url;
}

export const isTooLarge = (markdown: string): boolean => parse(markdown) === undefined;

/** `root` is the portal's URL or path prefix. What is too large to format is shown as it was written. */
export function renderMarkdown(markdown: string, root: string): string {
  const tokens = parse(markdown);
  if (!tokens) return `<div class="markdown"><pre>${escapeHtml(markdown)}</pre></div>`;
  const headings = tokens.filter(({ type }) => type.startsWith("heading_"));
  const top = headings.reduce((least, { tag }) => Math.min(least, Number(tag[1])), 6);
  // The window's title is an h2.
  for (const heading of headings) heading.tag = `h${Math.min(Number(heading.tag[1]) - top + 3, 6)}`;
  for (const token of withChildren(tokens)) {
    if (token.type === "th_open") token.attrSet("scope", "col");
    const name = token.type === "link_open" ? "href" : token.type === "image" && "src";
    if (name) token.attrSet(name, resolve(String(token.attrGet(name)), root));
  }
  const { renderer, options } = markdownIt();
  return `<div class="markdown">${renderer.render(tokens, options, {})}</div>`;
}
