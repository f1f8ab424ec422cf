// The tags and URLs of a fragment, as a browser's tokenizer finds them. No tree is built, so any nesting costs the same.
import { Tokenizer, TokenizerMode, type Token } from "parse5";

export interface Link {
  tag: string;
  /** `style` for a URL in a style sheet or a style attribute. */
  attribute: string;
  url: string;
}

export interface HtmlScan {
  /** The names of the HTML elements. Those in scripts, comments and SVG do not count. */
  tags: Set<string>;
  links: Link[];
}

const MOST_LINKS = 10_000;
const URL_ATTRIBUTE = /^(href|src|action|formaction|poster|background)$/;
const CSS_URL = /(?:url\(\s*["']?|@import\s+["'])([^\s"'()]+)/gi;

/** The elements whose content is not markup. A parser would tell its tokenizer so. */
const TEXT_MODES = new Map<string, Tokenizer["state"]>([
  ["script", TokenizerMode.SCRIPT_DATA],
  ["title", TokenizerMode.RCDATA],
  ["textarea", TokenizerMode.RCDATA],
  ["plaintext", TokenizerMode.PLAINTEXT],
  ...["style", "xmp", "iframe", "noembed", "noframes", "noscript"].map((tag) => [tag, TokenizerMode.RAWTEXT] as const),
]);

const urlsInCss = (css: string): string[] =>
  [...css.replace(/\/\*.*?(\*\/|$)/gs, "").matchAll(CSS_URL)].map(([, url]) => url!);

function urlsIn(tag: string, { name, value }: Token.Attribute): string[] {
  if (name === "style") return urlsInCss(value);
  if (name === "srcset") return [...value.matchAll(/([^\s,]\S*)[^,]*/g)].map(([, url]) => url!.replace(/,$/, ""));
  // Custom elements give these names meanings of their own.
  return !tag.includes("-") && (URL_ATTRIBUTE.test(name) || (tag === "object" && name === "data")) ? [value] : [];
}

export function scanHtml(html: string): HtmlScan {
  const scan: HtmlScan = { tags: new Set(), links: [] };
  let foreignDepth = 0;
  let css: string | undefined;
  const add = (tag: string, attribute: string, urls: string[]): void => {
    for (const url of urls.slice(0, MOST_LINKS - scan.links.length))
      scan.links.push({ tag, attribute, url: url.trim() });
  };
  const onText = ({ chars }: Token.CharacterToken): void => {
    if (css !== undefined) css += chars;
  };
  const ignore = (): void => {};
  const tokenizer: Tokenizer = new Tokenizer(
    {},
    {
      onStartTag({ tagName, attrs, selfClosing }) {
        for (const attribute of attrs) add(tagName, attribute.name, urlsIn(tagName, attribute));
        if (/^(svg|math)$/.test(tagName) && !selfClosing) foreignDepth++;
        if (foreignDepth) return;
        scan.tags.add(tagName);
        tokenizer.state = TEXT_MODES.get(tagName) ?? tokenizer.state;
        if (tagName === "style") css = "";
      },
      onEndTag({ tagName }) {
        if (/^(svg|math)$/.test(tagName) && foreignDepth) foreignDepth--;
        if (css) add("style", "style", urlsInCss(css));
        css = undefined;
      },
      onCharacter: onText,
      onWhitespaceCharacter: onText,
      onNullCharacter: ignore,
      onComment: ignore,
      onDoctype: ignore,
      onEof: ignore,
    },
  );
  tokenizer.write(html, true);
  return scan;
}
