// A server's live data is small, but under load V8 lets the young generation grow to 32 MB and the old one to four
// times what it holds. Both can only be capped by flags at start, which a `bin` script cannot portably pass to Node.
// So this uses flags that V8 reads at each collection. docs/performance.md has what it saves.
import { executionAsyncResource } from "node:async_hooks";
import { PerformanceObserver } from "node:perf_hooks";
import { getHeapSpaceStatistics, setFlagsFromString } from "node:v8";

const YOUNG_BYTES = 8 * 1024 ** 2;

/** Not where the operator has sized the young generation, nor on a V8 that may lack these flags. */
function mayTune(): boolean {
  const given = [...process.execArgv, process.env.NODE_OPTIONS].join(" ");
  return !/semi[-_]space/.test(given) && parseInt(process.versions.v8) <= 12;
}

const kept: object[] = [];

/** Call it before anything large is loaded. A portal stops here, as its calls in flight need a large young generation. */
export function keepOldGenerationSmall(): void {
  if (!mayTune()) return;
  setFlagsFromString("--heap-growing-percent=50");
  // So little survives each collection that handing it to other threads costs more than copying it.
  setFlagsFromString("--no-parallel-scavenge");
  // A full collection that finds none of `nextTick`'s objects alive forgets their shape, and from then on each is made
  // by V8's slow path. That costs a tenth of a getMarkup, so one is kept.
  process.nextTick(() => kept.push(executionAsyncResource()));
}

function letYoungGenerationGrowALittle(): void {
  let mayGrow: boolean | undefined;
  const collections = new PerformanceObserver(adjust);
  function adjust(): void {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === "new_space");
    const isSmall = (young?.space_size ?? 0) < YOUNG_BYTES * 0.75;
    if (isSmall === mayGrow) return;
    mayGrow = isSmall;
    setFlagsFromString(`--semi-space-growth-factor=${mayGrow ? 2 : 1}`);
    if (mayGrow) collections.observe({ entryTypes: ["gc"] });
    else collections.disconnect();
  }
  adjust();
  // V8 shrinks the young generation when the server is idle, so it must be let grow back.
  setInterval(adjust, 250).unref();
}

/** Keeps both generations small, from before `start` on. */
export async function withSmallHeap<T>(start: () => Promise<T>): Promise<T> {
  if (!mayTune()) return start();
  keepOldGenerationSmall();
  // While modules load, it could double several times before we got a turn to stop it.
  setFlagsFromString("--semi-space-growth-factor=1");
  const started = await start();
  letYoungGenerationGrowALittle();
  return started;
}
