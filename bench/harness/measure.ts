import { execFile } from "node:child_process";
import { parseArgs, promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { packagePath } from "../../src/package-files.js";
import { OTHER_CORE, scratchFile, until, type Server } from "./processes.js";

export const { values: options, positionals: chosen } = parseArgs({
  options: { quick: { type: "boolean", default: false }, plot: { type: "string" } },
  allowPositionals: true,
});

const CONNECTIONS = 16;
const WARM_UP_TURNS = 10;

export interface Subject {
  name: string;
  server: Server;
  url: string;
  headers?: Record<string, string>;
  body?: string;
  /** Under load, these are sent in turn in place of `body`. */
  bodies?: string[];
  warmUpSeconds?: number;
  /** The length of a round, for replies that take long. */
  seconds?: number;
  /** Gets the same load at the same time, and its rate is added. */
  beside?: Subject;
  /** Throws unless the reply has the right content. */
  check(reply: string): void;
}

export interface Result {
  name: string;
  perSecond: number;
  slowest: number;
  fastest: number;
  p50: number;
  p99: number;
  /** The share of its core that the server used. Well under 1, something else was the limit. */
  busy: number;
  megabytes: number;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]!;

/** One request, checked. Returns the least size that the reply can have on the wire. */
export async function askOnce({ url, headers, body, check }: Omit<Subject, "name" | "server">): Promise<number> {
  const sent = { "accept-encoding": "identity", ...headers };
  const response = await fetch(url, { method: body ? "POST" : "GET", headers: sent, body });
  const reply = await response.text();
  check(reply);
  return response.headers.has("content-encoding") ? gzipSync(reply, { level: 9 }).length : Buffer.byteLength(reply);
}

type Round = Pick<Result, "perSecond" | "p50" | "p99" | "busy" | "megabytes">;

async function load(subject: Subject, seconds: number, replyBytes?: number): Promise<Round> {
  const { name, server, url, headers = {}, body, bodies = [body] } = subject;
  const headerFlags = Object.entries(headers).flatMap(([header, value]) => ["-H", `${header}: ${value}`]);
  const wrk = [
    "wrk",
    "-t1",
    `-c${CONNECTIONS}`,
    `-d${seconds}s`,
    "--timeout",
    "20s",
    "-s",
    packagePath("bench/harness/load.lua"),
    ...headerFlags,
    url,
  ];
  const env = { ...process.env, ...(body && { BENCH_BODY: scratchFile("body", bodies.join("\n")) }) };
  const cpuBefore = server.cpuSeconds();
  const { stdout } = await promisify(execFile)("taskset", ["--cpu-list", OTHER_CORE, ...wrk], { env });
  const run = JSON.parse(stdout.trim().split("\n").at(-1)!) as Record<
    "requests" | "bytes" | "seconds" | "errors" | "p50" | "p99",
    number
  >;
  // Placeholders come with status 200 and are quick, so the replies under load must be as large as the checked one.
  if (replyBytes !== undefined && (run.errors > 0 || run.bytes / run.requests < replyBytes * 0.99)) {
    throw new Error(
      `${name}: ${run.errors} errors, and ${Math.round(run.bytes / run.requests)} bytes a reply for ${replyBytes}`,
    );
  }
  const busy = (server.cpuSeconds() - cpuBefore) / run.seconds;
  return {
    perSecond: run.requests / run.seconds,
    p50: run.p50,
    p99: run.p99,
    busy,
    megabytes: server.residentMegabytes(),
  };
}

async function loadAll(subject: Subject, seconds: number, replyBytes?: number): Promise<Round> {
  const { beside } = subject;
  const [own, other] = await Promise.all([
    load(subject, seconds, replyBytes),
    beside && load(beside, seconds, replyBytes),
  ]);
  return { ...own, perSecond: own.perSecond + (other?.perSecond ?? 0) };
}

/**
 * Warms the subjects up and measures them in turns, so that a noisy minute does not fall on one alone. Nor does any
 * stand idle for minutes, in which V8 would drop much of the code that it has compiled.
 */
export async function measure(subjects: Subject[], { count = 15, seconds = 1 } = {}): Promise<Result[]> {
  const sizes: number[] = [];
  for (const subject of subjects) sizes.push(await until(() => askOnce(subject)));
  console.error("  warming up");
  for (let turn = 0; turn < (options.quick ? 3 : WARM_UP_TURNS); turn++) {
    for (const subject of subjects) {
      await loadAll(subject, Math.ceil((subject.warmUpSeconds ?? 10) / WARM_UP_TURNS));
      await until(() => askOnce(subject));
    }
  }
  const rounds = subjects.map((): Round[] => []);
  for (let round = 0; round < (options.quick ? 3 : count); round++) {
    for (const [i, subject] of subjects.entries()) {
      rounds[i]!.push(await loadAll(subject, subject.seconds ?? seconds, sizes[i]));
      await askOnce(subject);
    }
  }
  return subjects.map(({ name }, i) => {
    const all = (key: keyof Round): number[] => rounds[i]!.map((round) => round[key]);
    const [perSecond, p50, p99, busy] = (["perSecond", "p50", "p99", "busy"] as const).map((key) =>
      median(all(key)),
    ) as [number, number, number, number];
    return {
      name,
      perSecond,
      p50,
      p99,
      busy,
      slowest: Math.min(...all("perSecond")),
      fastest: Math.max(...all("perSecond")),
      megabytes: Math.max(...all("megabytes")),
    };
  });
}
