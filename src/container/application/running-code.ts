// Tells from the stack whose code this thread is running, for when that code exits or never returns.
import { createRequire } from "node:module";
import { sourcePathOf } from "../loading/class-files.js";
import { formatLocation, traceToSource } from "../loading/source-lines.js";

export interface Culprit {
  application?: string;
  /** A handle. Where several portlets of the application are at work and the stack shows none, all of theirs. */
  portlet?: string;
  /** A file and a line. */
  at?: string;
  /** Where nothing shows whose code runs: the handle of the portlet that was called last. */
  lastCalled?: string;
}

interface Suspect {
  readonly location: { name: string };
  readonly files: { sources: ReadonlySet<string> };
  readonly slots: readonly {
    readonly definition: { handle: string };
    readonly descriptor: { portletClass: { name: string } };
    readonly isAtWork: boolean;
  }[];
}

/** The applications that this thread has loaded. */
export const loadedApplications = new Set<Suspect>();
let lastCalled: string | undefined;
let shared: Uint8Array | undefined;

/** Keeps the handle of the portlet that was called last where another thread can read it. */
export function shareLastCalled(memory: Uint8Array): void {
  shared = memory;
}

const encoder = new TextEncoder();

export function noteCall(handle: string): void {
  if (handle === lastCalled) return;
  lastCalled = handle;
  if (shared) shared[encoder.encodeInto(handle, shared).written] = 0;
}

/**
 * Packages in CommonJS are not compiled, so their frames have real paths. Only the innermost frame counts, since the
 * host may use the same package and be called back by it.
 */
function runsPackageOf(sources: ReadonlySet<string>, stack: string): boolean {
  const frames = stack.split("\n").filter((line) => /:\d+:\d+\)?$/.test(line));
  const innermost = frames.find((frame) => !/[ (]node:|[\\/]src[\\/]container[\\/]|<anonymous>:/.test(frame)) ?? "";
  const { cache } = createRequire(import.meta.url);
  const packages = new Set([...sources].flatMap((file) => cache[file] ?? []));
  for (const module of packages) {
    if (innermost.includes(`${module.filename}:`)) return true;
    for (const child of module.children) packages.add(child);
  }
  return false;
}

export function findCulprit(): Culprit {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 200;
  const here = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  const traced = traceToSource(here);
  const stack = String(here.stack);
  const all = [...loadedApplications];
  const application = traced.application ?? all.find(({ files }) => runsPackageOf(files.sources, stack))?.location.name;
  if (!application) return { lastCalled };
  const slots = all.filter(({ location }) => location.name === application).flatMap(({ slots }) => slots);
  const shown = slots.filter(({ descriptor }) =>
    stack.includes(`${application}/${sourcePathOf(descriptor.portletClass.name).replace(/\w+$/, "")}`),
  );
  const working = slots.filter(({ isAtWork }) => isAtWork);
  const suspects = [shown.filter((slot) => working.includes(slot)), shown, working].find(({ length }) => length);
  const portlet = suspects && [...new Set(suspects.map(({ definition }) => definition.handle))].join(" or ");
  return { application, portlet, at: formatLocation(traced.location) };
}
