// Gets a window ready to be called: its producer connected, and its configured defaults in place.
import { timedOut } from "../client/call-error.js";
import { needsConfiguring } from "./clones/configured-defaults.js";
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

async function prepareSlowly(
  request: PageRequest,
  window: PlacedWindow,
  producer: ProducerEntry,
  pageRows: PageRows,
): Promise<WindowCall> {
  const { parts, options } = request;
  const connection = await producer.client.ready(timeoutOf(window, producer));
  const call = new WindowCall(request, window, producer, connection, rowsOf(pageRows, window));
  if (!needsConfiguring(window, options.editDefaults ? call.rows.own : call.rows.below, connection)) return call;
  await withinTime(parts.configuredDefaults.apply(parts, window, producer.client), window, producer);
  return call.withRows(rowsOf(await request.loadRows(), window));
}

/** For work that other requests share, and that therefore goes on when this one stops waiting. */
export function withinTime<T>(work: Promise<T>, window: PlacedWindow, producer: ProducerEntry): Promise<T> {
  const timeoutMs = timeoutOf(window, producer);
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
  const rows = rowsOf(pageRows, window);
  return connection && !needsConfiguring(window, request.options.editDefaults ? rows.own : rows.below, connection)
    ? new WindowCall(request, window, producer, connection, rows)
    : prepareSlowly(request, window, producer, pageRows);
}
