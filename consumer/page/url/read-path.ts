// Reads the path of a page's URL: the state of the page, then one window's change, then perhaps a command.
import { unescape } from "node:querystring";
import type { ActionNotice } from "../model/index.js";
import { damagedAddress, decodeName, decodeValue } from "./fields.js";
import { DEFAULT_WINDOW, PageState, type PublicParameter, type WindowState } from "./page-state.js";

export interface ResourceCommand {
  kind: "resource";
  windowId: string;
  url?: string | undefined;
  resourceID?: string | undefined;
  resourceState?: string | undefined;
  cacheability: string;
  requiresRewrite: boolean;
  preferOperation: boolean;
  /** The text that the signature covers. */
  signed: string;
  signature: string;
}

export type Command =
  | { kind: "action"; interactionState?: string | undefined; token?: string | undefined }
  | ResourceCommand
  | { kind: "late"; ticket: string };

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

/** Splits the path from the query. A script may have added `&a=1`, thinking that there was a query already. */
export function splitQuery(path: string): [path: string, query: string] {
  const at = path.search(/[?&]/);
  const before = at < 0 ? path : path.slice(0, at);
  return [before.includes("%") ? unescape(before) : before, at < 0 ? "" : path.slice(at + 1)];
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

function readResource(segment: string, texts: string[]): ResourceCommand {
  const fields = new Fields(texts, "wuircxog");
  if (!texts.at(-1)?.startsWith("g")) throw damagedAddress();
  return {
    kind: "resource",
    windowId: fields.last("w") ?? "",
    url: fields.last("u"),
    resourceID: fields.last("i"),
    resourceState: fields.last("r"),
    cacheability: fields.last("c") ?? "page",
    requiresRewrite: fields.last("x") !== undefined,
    preferOperation: fields.last("o") !== undefined,
    signed: `/${segment.slice(0, segment.lastIndexOf("."))}`,
    signature: fields.last("g")!,
  };
}

function readSegment(segment: string, read: ReadPath): void {
  const [name, ...texts] = segment.split(".") as [string, ...string[]];
  if (name === "@p") {
    const fields = new Fields(texts, "kv");
    read.steps.push({ keys: fields.all("k"), values: fields.all("v") });
  } else if (name === "@action") {
    const fields = new Fields(texts, "it");
    read.command = { kind: "action", interactionState: fields.last("i"), token: fields.last("t") };
  } else if (name === "@resource") {
    read.command = readResource(segment, texts);
  } else if (segment === "@secure") {
    read.secure = true;
  } else if (name === "@late") {
    read.command = { kind: "late", ticket: new Fields(texts, "t").last("t") ?? "" };
  } else if (name === "@notice") {
    const fields = new Fields(texts, "wk");
    const notice = fields.last("k") ?? "";
    if (!NOTICES.includes(notice)) throw damagedAddress();
    (read.notices ??= new Map()).set(fields.last("w") ?? "", notice as ActionNotice);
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
export function readPath(path: string): ReadPath {
  const read: ReadPath = { steps: [] };
  if (path === "") return read;
  if (!ALPHABET.test(path)) throw damagedAddress();
  for (const segment of path.split("/")) if (segment) readSegment(segment, read);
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
