// A server's live data is small, but under load V8 lets the young generation grow to 32 MB and the old one to four
// times what it holds. Both can only be capped by flags at start, which a `bin` script cannot portably pass to Node.
// So this uses flags that V8 reads at each collection. docs/performance.md has what it saves.
import { executionAsyncResource } from "node:async_hooks";
import { constants, PerformanceObserver, type NodeGCPerformanceDetail, type PerformanceEntry } from "node:perf_hooks";
import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from "node:v8";

const MEGABYTE = 1024 ** 2;

/** By how much the old generation may grow from one full collection to the next. */
const GROWTH_PERCENT = { small: 20, roomy: 200 };
/** The heap gets room when so many full collections in a row come close together, and keeps it until two are far apart. */
const IN_A_ROW = 5;
/** For each megabyte in use, since a collection's cost grows with that. */
const MS_APART = { close: 30, far: 300 };
const PAUSE_MS = 10_000;

/** Not where the operator has sized the young generation, nor on a V8 that may lack these flags. */
function mayTune(): boolean {
  const given = [...process.execArgv, process.env.NODE_OPTIONS].join(" ");
  return !/semi[-_]space/.test(given) && parseInt(process.versions.v8) <= 12;
}

type Collection = PerformanceEntry & { detail: NodeGCPerformanceDetail };

const kept: object[] = [];

const youngBytesNow = (): number => getHeapSpaceStatistics().find((it) => it.space_name === "new_space")!.space_size;

/** With many calls in flight, they outlive a small heap's collections, and copying them costs more than memory does. */
function growOnlyWithNeed(youngBytes: number): void {
  let [closeOnes, lastFull, mayGrow] = [0, -Infinity, false];
  const needsRoom = (): boolean => closeOnes >= IN_A_ROW;
  const letYoungGrow = (may: boolean): void => {
    if (may !== mayGrow) setFlagsFromString(`--semi-space-growth-factor=${may ? 2 : 1}`);
    mayGrow = may;
  };
  // After a pause V8 shrinks the young generation at its next collection, and we would hear of that ten collections late.
  const pause = setTimeout(letYoungGrow, PAUSE_MS, true).unref();
  new PerformanceObserver((collections) => {
    for (const { startTime, detail } of collections.getEntries() as Collection[]) {
      if (detail.kind !== constants.NODE_PERFORMANCE_GC_MAJOR) continue;
      const apart = (startTime - lastFull) / (getHeapStatistics().used_heap_size / MEGABYTE);
      closeOnes = apart < MS_APART[needsRoom() ? "far" : "close"] ? closeOnes + 1 : 0;
      lastFull = startTime;
      setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT[needsRoom() ? "roomy" : "small"]}`);
    }
    letYoungGrow(needsRoom() || youngBytesNow() < youngBytes * 0.75);
    pause.refresh();
  }).observe({ entryTypes: ["gc"] });
}

/** Keeps the old generation small and the young one to this size, from before `start` on. */
export async function withSmallHeap<T>(youngMegabytes: number, start: () => Promise<T>): Promise<T> {
  if (!mayTune()) return start();
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT.small}`);
  // So little survives each collection that handing it to other threads costs more than copying it.
  setFlagsFromString("--no-parallel-scavenge");
  // A full collection that finds none of `nextTick`'s objects alive forgets their shape, and from then on each is made
  // by V8's slow path. That costs a tenth of a getMarkup, so one is kept.
  process.nextTick(() => kept.push(executionAsyncResource()));
  // While modules load, it could double several times before we got a turn to stop it.
  setFlagsFromString("--semi-space-growth-factor=1");
  const started = await start();
  growOnlyWithNeed(youngMegabytes * MEGABYTE);
  return started;
}
