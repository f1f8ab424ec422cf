// The controls in a window's title bar.
import { flatCopy } from "../../../../src/text/flat-copy.js";
import { escapeHtml } from "../../../../src/text/html.js";
import type { Visit, WindowResult } from "../../../page/index.js";
import type { Text, TextKey } from "../../text/index.js";

/** What a title bar offers besides the portlet's own modes and window states. */
export interface TitleBarOptions {
  /** The URL of the page's title forms, to which a window's id is added. */
  personalBase?: string;
  /** Whether a window can be printed or shown on its own. */
  alone?: boolean;
  /** The page shows as a menu of links, so leaving a maximised window is going back. */
  linkMode?: boolean;
  editDefaults?: boolean;
  /** Where a designer edits the window's Markdown. */
  editTextUrl?: string | false;
}

/** Producers name custom modes variously: `about`, `wsrp:about`, `urn:javax:portlet:mode:custom:about`. */
function modeName(mode: string): string {
  return /[^:/#]*$/.exec(mode)![0].toLowerCase();
}

/** For a mode that the interface has no word for: `order_history` gives `Order history`. */
function asLabel(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replace(/[-_]/g, " ");
}

/** What follows each control's URL, made once per language. */
function prepareControls(text: Text): Record<Control, string> {
  const label = (key: TextKey): string => escapeHtml(text(key));
  // The words and the spaces are for a text browser, which shows no icons.
  const named = (name: string, key: TextKey): string =>
    `class="wsrp-icon i-${name}" title="${label(key)}" aria-label="${label(key)}"><span>${label(key)}</span>`;
  const icon = (name: string, key: TextKey): string => flatCopy(`" ${named(name, key)}</a> `);
  const item = (key: TextKey, attributes = ""): string => flatCopy(`"${attributes}>${label(key)}</a> `);
  return {
    view: icon("back", "window.view"),
    edit: icon("edit", "window.edit"),
    editDefaults: icon("edit", "window.editDefaults"),
    editText: icon("edit", "text.edit"),
    help: icon("help", "window.help"),
    minimise: icon("minimise", "window.minimise"),
    expand: icon("expand", "window.restore"),
    maximise: icon("maximise", "window.maximise"),
    restore: icon("restore", "window.restore"),
    menu: icon("restore", "page.back"),
    about: item("window.about"),
    preview: item("window.preview"),
    defaults: item("window.editDefaults"),
    print: item("window.print", ' target="_blank"'),
    solo: item("window.solo"),
    rename: item("window.rename"),
    reset: item("window.reset"),
    more: flatCopy(
      `<details class="dropdown"><summary ${named("more", "window.more")}</summary><div class="dropdown-items">`,
    ),
  };
}

type Control =
  | "view"
  | "edit"
  | "editDefaults"
  | "editText"
  | "help"
  | "minimise"
  | "expand"
  | "maximise"
  | "restore"
  | "menu"
  | "about"
  | "preview"
  | "defaults"
  | "print"
  | "solo"
  | "rename"
  | "reset"
  | "more";

const controlsByText = new WeakMap<Text, Record<Control, string>>();

/** The engine's URLs and the portal's prefix hold no character that HTML would need escaped. */
export function windowControls(text: Text, visit: Visit, result: WindowResult, titleBar: TitleBarOptions): string {
  let ends = controlsByText.get(text);
  if (!ends) controlsByText.set(text, (ends = prepareControls(text)));
  const { id, mode, windowState, windowStates } = result;
  const toState = (state: string, end: string): string => `<a href="${visit.urlFor(id, { windowState: state })}${end}`;
  const toMode = (next: string, end: string): string =>
    `<a href="${visit.urlFor(id, windowState === "wsrp:minimized" ? { mode: next, windowState: "wsrp:normal" } : { mode: next })}${end}`;

  let icons = mode === "wsrp:view" ? "" : toMode("wsrp:view", ends.view);
  if (titleBar.editTextUrl) icons += `<a href="${titleBar.editTextUrl}${ends.editText}`;
  let items = "";
  let printMode: string | undefined;
  for (const next of result.modes) {
    if (next === mode || next === "wsrp:view") continue;
    if (next === "wsrp:edit") icons += toMode(next, titleBar.editDefaults ? ends.editDefaults : ends.edit);
    else if (next === "wsrp:help") icons += toMode(next, ends.help);
    else {
      const name = modeName(next);
      if (name === "print") printMode = next;
      else if (name === "about" || name === "preview") items += toMode(next, ends[name]);
      else if (name.replace("_", "") === "editdefaults") items += toMode(next, ends.defaults);
      else items += toMode(next, `">${escapeHtml(asLabel(name))}</a> `);
    }
  }

  if (windowState === "wsrp:minimized") icons += toState("wsrp:normal", ends.expand);
  else if (windowState !== "wsrp:normal") icons += toState("wsrp:normal", titleBar.linkMode ? ends.menu : ends.restore);
  else {
    if (windowStates.includes("wsrp:minimized")) icons += toState("wsrp:minimized", ends.minimise);
    if (windowStates.includes("wsrp:maximized")) icons += toState("wsrp:maximized", ends.maximise);
  }

  if (titleBar.alone && result.state === "ready") {
    const solo = visit.urlFor(id, { windowState: "wsrp:solo" });
    const print = printMode ? visit.urlFor(id, { mode: printMode, windowState: "wsrp:solo" }) : solo;
    items += `<a href="${print}#print${ends.print}`;
    if (windowState !== "wsrp:solo") items += `<a href="${solo}${ends.solo}`;
  }
  if (titleBar.personalBase) {
    const form = `${titleBar.personalBase}/${id}${visit.path}`;
    items += `<a href="${form}${ends.rename}`;
    if (result.personalised) items += `<a href="${form}#reset${ends.reset}`;
  }
  return `<div class="window-controls">${icons}${items && `${ends.more}${items}</div></details>`}</div>`;
}
