import type { NamedString } from "../../../src/protocol/types.js";
import { NORMAL, VIEW, type ActionNotice, type OfferedPortlet, type WindowView } from "../model/index.js";
import { encodeName, encodeValue, field } from "./fields.js";

export interface WindowState extends WindowView {
  navigationalState?: string | undefined;
}

/** A public parameter, under every name that it is known by. With no values, it is a change that clears one. */
export interface PublicParameter {
  keys: readonly string[];
  values: readonly string[];
}

export const DEFAULT_WINDOW: WindowState = Object.freeze({ mode: VIEW, windowState: NORMAL });

export const takesWholePage = (windowState: string): boolean =>
  windowState === "wsrp:maximized" || windowState === "wsrp:solo";

/** Liferay's and uPortal's window state for markup with no page around it. It holds for one request. */
export const isExclusive = (windowState: string | undefined): boolean =>
  windowState !== undefined && /(^|[:/#])exclusive$/i.test(windowState);

/** What a page's URL says. Entries are replaced and never changed, so a copy is cheap. */
export class PageState {
  readonly windows: Map<string, WindowState>;
  parameters: readonly PublicParameter[];

  constructor(original?: PageState) {
    this.windows = new Map(original?.windows);
    this.parameters = original?.parameters ?? [];
  }

  windowOf(id: string): WindowState {
    return this.windows.get(id) ?? DEFAULT_WINDOW;
  }

  setWindow(id: string, state: WindowState): void {
    if (takesWholePage(state.windowState)) {
      for (const [other, its] of this.windows) {
        if (takesWholePage(its.windowState)) this.windows.set(other, { ...its, windowState: NORMAL });
      }
    }
    this.windows.set(id, state);
  }

  /** Names that one portlet declares together are one parameter from then on. */
  setParameter({ keys, values }: PublicParameter): void {
    const same = (parameter: PublicParameter): boolean => parameter.keys.some((key) => keys.includes(key));
    const allKeys = new Set([...this.parameters.filter(same).flatMap((parameter) => parameter.keys), ...keys]);
    const others = this.parameters.filter((parameter) => !same(parameter));
    this.parameters = values.length ? [...others, { keys: [...allKeys], values }] : others;
  }

  /** The public parameters that a portlet has declared, under its own identifiers. */
  publicValuesFor(portlet: OfferedPortlet): NamedString[] | undefined {
    if (this.parameters.length === 0) return undefined;
    const found = [...portlet.publicKeys].flatMap(([name, keys]) => {
      const parameter = this.parameters.findLast((candidate) => candidate.keys.some((key) => keys.includes(key)));
      return parameter?.values.map((value) => ({ name, value })) ?? [];
    });
    return found.length ? found : undefined;
  }
}

/** A portlet's changes to its public parameters. Those that it has not declared are dropped. */
export function parameterChanges(portlet: OfferedPortlet, changes: readonly NamedString[]): PublicParameter[] {
  return [...portlet.publicKeys].flatMap(([identifier, keys]) => {
    const values = changes.filter(({ name }) => name === identifier).map(({ value }) => value);
    if (values.length === 0) return [];
    return { keys, values: values.includes(undefined) ? [] : (values as string[]) };
  });
}

export function writeParameters(parameters: readonly PublicParameter[]): string {
  let path = "";
  for (const { keys, values } of parameters) {
    path += `/@p${keys.map((key) => field("k", key)).join("")}${values.map((value) => field("v", value)).join("")}`;
  }
  return path;
}

export function writeView({ mode, windowState }: Partial<WindowView>): string {
  return (mode ? `.m${encodeName(mode)}` : "") + (windowState ? `.s${encodeName(windowState)}` : "");
}

/** The start of a window's segment: what a link keeps unless it says otherwise. */
export function writeWindowHead(id: string, { mode, windowState }: WindowView): string {
  const view = {
    mode: mode === VIEW ? undefined : mode,
    windowState: windowState === NORMAL ? undefined : windowState,
  };
  return `/${encodeValue(id)}${writeView(view)}`;
}

/** A window in its default state takes no room. */
export function writeWindow(id: string, state: WindowState): string {
  if (state.mode === VIEW && state.windowState === NORMAL && !state.navigationalState) return "";
  return writeWindowHead(id, state) + field("n", state.navigationalState);
}

export function writeNotices(notices: ReadonlyMap<string, ActionNotice>): string {
  return [...notices].map(([id, notice]) => `/@notice${field("w", id)}.k${notice}`).join("");
}

export function writeFragmentCommand(id: string, windowState: string): string {
  return `/@fragment${field("w", id)}${writeView({ windowState })}`;
}
