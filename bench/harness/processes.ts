// Servers in processes of their own, each pinned to a core.
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packagePath } from "../../src/package-files.js";

export const SERVER_CORE = "0";
/** The load, and whatever stands behind the server that is measured. */
export const OTHER_CORE = "1";

export const scratch = mkdtempSync(join(tmpdir(), "wsrp-bench-"));
const children = new Set<ChildProcess>();
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(scratch, { recursive: true, force: true });
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

export function scratchFile(name: string, content: string): string {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export interface Server {
  url: string;
  pid: number;
  /** Time on the processor so far. */
  cpuSeconds(): number;
  residentMegabytes(): number;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

const TICKS_PER_SECOND = 100;

/** Starts a command without waiting for it to listen. */
export function launch(core: string, port: number, command: string[], environment = {}): Server {
  const env = { ...process.env, NODE_OPTIONS: "", NODE_ENV: "production", WSRP_LOG_LEVEL: "warn", ...environment };
  const child = spawn("taskset", ["--cpu-list", core, ...command], {
    cwd: scratch,
    env,
    stdio: ["ignore", "ignore", "inherit"],
  });
  const ended = once(child, "exit").then(() => void children.delete(child));
  children.add(child);
  const proc = (file: string): string => readFileSync(`/proc/${child.pid}/${file}`, "utf8");
  return {
    url: `http://127.0.0.1:${port}`,
    pid: child.pid!,
    cpuSeconds() {
      const [user, system] = proc("stat").split(") ")[1]!.split(" ").slice(11, 13);
      return (Number(user) + Number(system)) / TICKS_PER_SECOND;
    },
    residentMegabytes: () => Number(/VmRSS:\s+(\d+)/.exec(proc("status"))![1]) / 1024,
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
  };
}

/** Repeats `attempt` until it succeeds, for a minute at most. */
export async function until<T>(attempt: () => Promise<T>): Promise<T> {
  for (const deadline = Date.now() + 60_000; ; await sleep(5)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const wsrpCommand = (port: number, ...args: string[]): string[] => [
  process.execPath,
  packagePath("dist/cli/main.js"),
  ...args,
  "--port",
  String(port),
];

/** The real command, once it answers. */
export async function startWsrp(core: string, ...args: string[]): Promise<Server> {
  const port = await freePort();
  const server = launch(core, port, wsrpCommand(port, ...args));
  await until(() => fetch(`${server.url}/healthz`));
  return server;
}

/** A script from `peers/`, which takes its port first. */
export async function launchPeer(core: string, script: string, ...args: string[]): Promise<Server> {
  const port = await freePort();
  return launch(core, port, [process.execPath, packagePath("bench/peers", script), String(port), ...args]);
}
