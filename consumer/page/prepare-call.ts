// Gets a window ready to be called: its producer connected, and its defaults in place.
import { timedOut } from "../client/call-error.js";
import { needsConfiguring } from "./clones/configured-defaults.js";
import { followDefaults, isBehindDefaults } from "./clones/follow-defaults.js";
import type { PlacedWindow } from "./page-plan.js";
import { rowsOf, type PageRequest, type PageRows } from "./page-request.js";
import type { ProducerEntry } from "./producers.js";
import { timeoutOf, WindowCall } from "./window-call.js";
import { WindowFailure } from "./window-failure.js";

export function producerOf({ parts }: PageRequest, { settings }: PlacedWindow): ProducerEntry {
  const producer = parts.producers.get(settings.producer);
  if (!producer) throw new WindowFailure("missing", `there is no producer named "${settings.producer}"`);
  if (producer.settings.disabled) throw new WindowFailure("disabled", `the producer ${settings.producer} is disabled`);
  return producer;
}

function lacksConfiguredDefaults({ request, window, rows, connection }: WindowCall): boolean {
  return needsConfiguring(window, request.options.editDefaults ? rows.own : rows.below, connection);
}

async function prepareSlowly(
  request: PageRequest,
  window: PlacedWindow,
  producer: ProducerEntry,
  pageRows: PageRows,
): Promise<WindowCall> {
  const connection = await producer.client.ready(timeoutOf(window, producer));
  let call = new WindowCall(request, window, producer, connection, rowsOf(pageRows, window));
  if (lacksConfiguredDefaults(call)) {
    await withinTime(request.parts.configuredDefaults.apply(request.parts, window, producer.client), window, producer);
    call = call.withRows(rowsOf(await request.loadRows(), window));
  }
  if (!isBehindDefaults(call)) return call;
  // Half the window's time is left for showing it with the old defaults, should the new ones not come.
  const following = withinTime(followDefaults(call), window, producer, 1 / 2);
  await following.catch(request.warnOf("could not pass new defaults on"));
  return call.withRows(rowsOf(await request.loadRows(), window));
}

/** For work that other requests share, and that therefore goes on when this one stops waiting. */
export function withinTime<T>(work: Promise<T>, window: PlacedWindow, producer: ProducerEntry, share = 1): Promise<T> {
  const timeoutMs = share * timeoutOf(window, producer);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(timedOut(producer.settings.name, timeoutMs)), timeoutMs);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Not a promise when the producer is connected and the window is set up. */
export function prepareCall(
  request: PageRequest,
  window: PlacedWindow,
  pageRows: PageRows,
): WindowCall | Promise<WindowCall> {
  const producer = producerOf(request, window);
  const { connection } = producer.client;
  const call = connection && new WindowCall(request, window, producer, connection, rowsOf(pageRows, window));
  const isReady = call && !lacksConfiguredDefaults(call) && !isBehindDefaults(call);
  return isReady ? call : prepareSlowly(request, window, producer, pageRows);
}
