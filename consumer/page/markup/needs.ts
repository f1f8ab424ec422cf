// What a fragment shows that it needs of the page around it. These are signs, read from the text and not by running
// it: a miss leaves the portlet as any other, and a false alarm costs a frame or a page load.
import type { MarkupNeed } from "../model/index.js";

const SIGNS_IN_SCRIPTS: [MarkupNeed, RegExp][] = [
  ["builtIns", /\b(?:prototype|mootools)[\w.-]{0,30}\.js\b/i],
  [
    "framework",
    /\.nocache\.js|\bzk\.wpd|\bzkmx?\(|\bdojo(?:\.xd)?\.js|vaadinBootstrap|\bAdfPage\b|\b(?:f?ckeditor|tiny_?mce|jquery[.-]ui|ext-all)[\w.-]{0,30}\.js|\bCKEDITOR\.|\btinyMCE\./i,
  ],
  [
    "lasting",
    /\bsetInterval\s?\(|\.live\(|\(\s?(?:document|document\.body|window|["']body["'])\s?\)\s?\.(?:(?:on|bind|delegate)\(\s?["'](?!load|ready)|click|key|mouse|ajax|unload)|\b(?:document|window)\.(?:addEventListener|observe)\(\s?["'](?!load|DOMContentLoaded|dom:loaded|readystatechange)|\bon(?:before)?unload\s?=/,
  ],
];

const NUMBERED_FORM = /\bforms(?:\[|\.item\(|\()\s?\d/;
/** A search for one word skips most of the text, so these are tried first. */
const COLOR_WORDS = [/color/i, /background/i, /stylesheet/i];
const OWN_COLORS =
  /[\s;{"'](?:(?:background-)?color|background)\s?:\s?(?!var\(|inherit|currentcolor|transparent|none|light-dark|color-mix)[#\w]|\s(?:bg)?color\s?=|\srel\s?=\s?["']?stylesheet/i;
const USES_JQUERY = /(?:\$|\bjQuery)[(.]\s?[\w"']/;
const BRINGS_LIBRARY = /<script\s[^<>]{0,200}?\bsrc\s?=|function\s\$\s?\(|\$\s?=[^=]/i;

/** Of a longer fragment, this much of each end is looked at. Scripts and styles seldom stand in the middle. */
const END_LENGTH = 512 * 1024;

/** `fragment` has been repaired, and still has its URL tokens, in which the names of files can be read. */
export function needsOf(fragment: string): MarkupNeed[] {
  const isLong = fragment.length > 2 * END_LENGTH;
  const html = isLong ? `${fragment.slice(0, END_LENGTH)}\n${fragment.slice(-END_LENGTH)}` : fragment;
  const needs: MarkupNeed[] = [];
  if (html.endsWith("</template>") && html.includes('<template data-base="')) needs.push("base");
  if (html.includes("forms") && NUMBERED_FORM.test(html)) needs.push("numberedForm");
  if (/script/i.test(html) && /<script/i.test(html)) {
    // In a token, a slash before a file's name is escaped.
    const text = html.replace(/%2F/gi, "/");
    for (const [need, sign] of SIGNS_IN_SCRIPTS) if (sign.test(text)) needs.push(need);
    if (USES_JQUERY.test(html) && !BRINGS_LIBRARY.test(html)) needs.push("sharedLibrary");
  }
  if (COLOR_WORDS.some((word) => word.test(html)) && OWN_COLORS.test(html)) needs.push("colors");
  return needs;
}
