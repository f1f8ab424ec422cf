// While PostgreSQL hangs, a person is told so within seconds, and is told what became of their change.
import { finished } from "node:stream/promises";
import { DatabaseSilentError } from "../../src/store/failures.js";
import type { Store } from "../../src/store/store.js";
import { PortalError } from "./text/index.js";
import type { Viewer } from "./ui/index.js";

/** For the reads that come before a request's route. If they are given up, the route never runs. */
export async function beforeRoute<T>(store: Store, reading: Promise<T>): Promise<T> {
  try {
    return await store.whileAnswering(reading);
  } catch (error) {
    throw error instanceof DatabaseSilentError ? new PortalError("problem.silent", { status: 503 }) : error;
  }
}

/** For a route that has begun. It is left to run, since a write that is on its way cannot be called back. */
export async function duringRoute(store: Store, { request, response }: Viewer, serving: Promise<void>): Promise<void> {
  if (!store.shared) return serving;
  try {
    await store.whileAnswering(Promise.all([serving, finished(response).catch(() => {})]));
  } catch (error) {
    if (!(error instanceof DatabaseSilentError)) throw error;
    if (response.headersSent) return;
    throw new PortalError(request.method === "POST" ? "problem.unconfirmed" : "problem.silent", { status: 503 });
  }
}
