import type { Port } from "../../../src/protocol/operations.js";
import type { PropertyDescription } from "../../../src/protocol/types.js";
import type { Version } from "../../../src/protocol/version.js";
import { adviceFor } from "../advice.js";
import type { RequestQueue } from "../http/request-queue.js";
import type { Breaker, BreakerStatus } from "./breaker.js";
import { isLostRegistration } from "./handshake.js";
import type { Connector } from "./connector.js";
import type { Problem } from "./setup-error.js";

export interface ProducerStatus {
  /** `failing` was connected and has stopped answering; `down` has not been connected yet. */
  state: "connecting" | "ready" | "failing" | "down" | "registration-lost" | "deregistered" | "closed";
  /** A producer that is `ready` can have one too: a refresh or a renewal that failed. */
  problem: Problem | undefined;
  version: Version | undefined;
  endpoints: Partial<Record<Port, string>>;
  registered: boolean;
  /** Times are in milliseconds since 1970. */
  leaseEndsAt: number | undefined;
  describedAt: number | undefined;
  /** The registration properties that the producer asks for. */
  askedProperties: PropertyDescription[];
  breaker: BreakerStatus["state"];
  openCircuits: string[];
  activeCalls: number;
  waitingCalls: number;
}

function stateOf({ stopped, connection, error }: Connector, breaker: BreakerStatus): ProducerStatus["state"] {
  if (stopped) return stopped;
  if (connection) return breaker.state === "closed" ? "ready" : "failing";
  if (!error) return "connecting";
  return isLostRegistration(error) ? "registration-lost" : "down";
}

function problemOf({ error }: Connector, { lastError }: BreakerStatus): Problem | undefined {
  if (lastError) return { step: "calls", message: lastError.message, advice: adviceFor(lastError) };
  return error && { step: error.step, message: error.message, advice: error.advice };
}

export function statusOf(connector: Connector, breaker: Breaker, calls: RequestQueue): ProducerStatus {
  const { connection } = connector;
  const circuits = breaker.status();
  const urls = Object.entries(connection?.channel.urls ?? {}).filter(([, url]) => url);
  return {
    state: stateOf(connector, circuits),
    problem: problemOf(connector, circuits),
    version: connection?.version,
    endpoints: Object.fromEntries(urls.map(([port, url]) => [port, url.href])),
    registered: connection?.registration !== undefined,
    leaseEndsAt: connection?.registration?.lease?.until,
    describedAt: connection?.madeAt,
    askedProperties: connector.asked,
    breaker: circuits.state,
    openCircuits: circuits.openCircuits,
    activeCalls: calls.active,
    waitingCalls: calls.waiting,
  };
}
