// Reads the path of a page's URL: the state of the page, then one window's change, then perhaps a command.
import { unescape } from "node:querystring";
import type { ActionNotice } from "../model/index.js";
import { damagedAddress, decodeName, decodeValue } from "./fields.js";
import { FILE_MARK } from "./file-path.js";
import { DEFAULT_WINDOW, isExclusive, PageState, type PublicParameter, type WindowState } from "./page-state.js";

export interface ResourceCommand {
  kind: "resource";
  windowId: string;
  /** The upstream URL. Links are given out with it sealed, but those of the first release have it in the open. */
  url?: string | Buffer | undefined;
  /** How many segments of that URL's path the link showed, if it showed the path at all. */
  shownSegments?: number | undefined;
  /** What the browser asked for in their place, undecoded. */
  filePath?: string | undefined;
  /** Replaces the window's own. */
  navigationalState?: string | undefined;
  resourceID?: string | undefined;
  resourceState?: string | undefined;
  cacheability: string;
  requiresRewrite: boolean;
  preferOperation: boolean;
  /** The text that the signature covers. */
  signed: string;
  signature: string;
}

/** Asks for one window's markup with no page around it. */
export interface FragmentCommand {
  kind: "fragment";
  windowId: string;
  windowState: string;
}

export interface ActionCommand {
  kind: "action";
  interactionState?: string | undefined;
  token?: string | undefined;
  /** What to answer with, in the place of the page. */
  fragment?: FragmentCommand | undefined;
}

export type Command = ActionCommand | ResourceCommand | FragmentCommand | { kind: "late"; ticket: string };

/** A fragment is served as a resource is: by itself, with no page around it. */
export const isForResource = (command: Command | undefined): command is ResourceCommand | FragmentCommand =>
  command?.kind === "resource" || command?.kind === "fragment";

type Step = { id: string; window: WindowState } | PublicParameter;

export interface ReadPath {
  steps: Step[];
  /** The window whose segment comes last. */
  targetId?: string;
  command?: Command;
  /** The portlet wrote this URL with `wsrp-secureURL`. */
  secure?: boolean;
  notices?: Map<string, ActionNotice>;
}

const ALPHABET = /^[\w.~@/-]*$/;
const NOTICES: readonly string[] = ["failed", "not-sent", "unknown"] satisfies ActionNotice[];
/** More than any page needs, and few enough that merging them is quick. */
const MOST_PARAMETER_KEYS = 1000;

/**
 * Splits a URL's page state from its query, and from the path of a resource's file. A script may have added `&a=1`,
 * thinking that there was a query already, and a servlet container `;jsessionid=…`.
 */
export function splitQuery(url: string): [path: string, query: string, filePath: string | undefined] {
  const at = url.search(/[?&]/);
  const before = at < 0 ? url : url.slice(0, at);
  const mark = before.indexOf(FILE_MARK);
  const path = (mark < 0 ? before : before.slice(0, mark)).split(";", 1)[0]!;
  const filePath = mark < 0 ? undefined : before.slice(mark + FILE_MARK.length);
  return [path.includes("%") ? unescape(path) : path, at < 0 ? "" : url.slice(at + 1), filePath];
}

class Fields {
  constructor(
    private readonly fields: string[],
    letters: string,
  ) {
    if (fields.some((text) => !text || !letters.includes(text[0]!))) throw damagedAddress();
  }

  /** A later field replaces an earlier one. */
  last(letter: string, decode = decodeValue): string | undefined {
    const found = this.fields.findLast((text) => text[0] === letter);
    return found === undefined ? undefined : decode(found.slice(1));
  }

  all(letter: string): string[] {
    return this.fields.filter((text) => text[0] === letter).map((text) => decodeValue(text.slice(1)));
  }
}

function readResource(segment: string, texts: string[], filePath: string | undefined): ResourceCommand {
  const fields = new Fields(texts, "wuenircxog");
  if (!texts.at(-1)?.startsWith("g")) throw damagedAddress();
  const shown = fields.last("e");
  return {
    kind: "resource",
    windowId: fields.last("w") ?? "",
    url:
      shown === undefined
        ? fields.last("u")
        : Buffer.from(fields.last("u", (text) => text.slice(1)) ?? "", "base64url"),
    shownSegments: shown ? Number(shown) : undefined,
    filePath,
    navigationalState: fields.last("n"),
    resourceID: fields.last("i"),
    resourceState: fields.last("r"),
    cacheability: fields.last("c") ?? "page",
    requiresRewrite: fields.last("x") !== undefined,
    preferOperation: fields.last("o") !== undefined,
    signed: `/${segment.slice(0, segment.lastIndexOf("."))}`,
    signature: fields.last("g")!,
  };
}

function readSegment(segment: string, read: ReadPath, filePath: string | undefined): void {
  const [name, ...texts] = segment.split(".") as [string, ...string[]];
  if (name === "@p") {
    const fields = new Fields(texts, "kv");
    read.steps.push({ keys: fields.all("k"), values: fields.all("v") });
  } else if (name === "@action") {
    const fields = new Fields(texts, "it");
    const fragment = read.command?.kind === "fragment" ? read.command : undefined;
    read.command = { kind: "action", interactionState: fields.last("i"), token: fields.last("t"), fragment };
  } else if (name === "@fragment") {
    const fields = new Fields(texts, "ws");
    const windowState = fields.last("s", decodeName) ?? "";
    if (!isExclusive(windowState)) throw damagedAddress();
    read.command = { kind: "fragment", windowId: fields.last("w") ?? "", windowState };
  } else if (name === "@resource") {
    read.command = readResource(segment, texts, filePath);
  } else if (segment === "@secure") {
    read.secure = true;
  } else if (name === "@late") {
    read.command = { kind: "late", ticket: new Fields(texts, "t").last("t") ?? "" };
  } else if (name === "@notice") {
    const fields = new Fields(texts, "wk");
    const notice = fields.last("k") ?? "";
    if (!NOTICES.includes(notice)) throw damagedAddress();
    (read.notices ??= new Map()).set(fields.last("w") ?? "", notice);
  } else if (name === "" || name.startsWith("@")) {
    throw damagedAddress();
  } else {
    const fields = new Fields(texts, "nms");
    const window = {
      mode: fields.last("m", decodeName) || DEFAULT_WINDOW.mode,
      windowState: fields.last("s", decodeName) || DEFAULT_WINDOW.windowState,
      navigationalState: fields.last("n") || undefined,
    };
    read.targetId = decodeValue(name);
    read.steps.push({ id: read.targetId, window });
  }
}

/** Takes a path without its query, and with stored state put back. Throws a 400 for what we cannot have written. */
export function readPath(path: string, filePath?: string): ReadPath {
  const read: ReadPath = { steps: [] };
  if (path === "" && filePath === undefined) return read;
  if (!ALPHABET.test(path)) throw damagedAddress();
  for (const segment of path.split("/")) if (segment) readSegment(segment, read, filePath);
  if (filePath !== undefined && read.command?.kind !== "resource") throw damagedAddress();
  const keys = read.steps.reduce((sum, step) => sum + ("keys" in step ? step.keys.length || 1 : 0), 0);
  if (keys > MOST_PARAMETER_KEYS) throw damagedAddress();
  return read;
}

/** The steps that a link adds to the state of the page that it stood on. */
export function ownSteps({ steps }: ReadPath): Step[] {
  const last = steps.findLastIndex((step) => "id" in step);
  return last < 0 ? [] : steps.slice(last);
}

/** A window that the page does not have is passed over, so that a bookmark outlives the window's removal. */
export function applySteps(steps: Step[], windows: { has(id: string): boolean }, start?: PageState): PageState {
  const state = new PageState(start);
  for (const step of steps) {
    if ("keys" in step) state.setParameter(step);
    else if (windows.has(step.id)) state.setWindow(step.id, step.window);
  }
  return state;
}
