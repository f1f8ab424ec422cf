// Keeps the deployed applications equal to what is in a folder, and leaves a receipt there for each.
import { mkdir, readdir, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Log } from "../../observe/log.js";
import { renameWithRetry } from "../../rename.js";
import { messageOf } from "../../user-error.js";
import type { Deployments } from "../deployments.js";
import { ARCHIVE_EXTENSION } from "../loading/archive.js";
import { applicationNameOf } from "../loading/location.js";
import { fingerprint, poll } from "./polling.js";

const INTERVAL_MS = 500;
/** A file that a watching producer touches, so that `wsrp deploy` knows whether to wait for a receipt. */
const HEARTBEAT = ".watched";
const HEARTBEAT_MS = 10_000;

/** What became of the last change to an entry. `wsrp deploy` waits for it. */
export interface Receipt {
  /** Tells one upload of an archive from the next. */
  stamp: string;
  error?: string;
  portlets?: string[];
}

export function receiptPath(folder: string, name: string): string {
  return join(folder, `.${name}.json`);
}

export async function stampOf(path: string): Promise<string> {
  const { size, mtimeMs } = await stat(path);
  return `${size}:${mtimeMs}`;
}

export async function isWatched(folder: string): Promise<boolean> {
  const stats = await stat(join(folder, HEARTBEAT)).catch(() => undefined);
  return stats !== undefined && Date.now() - stats.mtimeMs < 3 * HEARTBEAT_MS;
}

/** The path of each application in the folder, by name. Of two with one name, an archive goes before a folder. */
export async function listDeployFolder(folder: string): Promise<Map<string, string>> {
  const entries = (await readdir(folder, { withFileTypes: true })).filter(
    (entry) => !entry.name.startsWith(".") && (!entry.isFile() || ARCHIVE_EXTENSION.test(entry.name)),
  );
  const names = entries.map(({ name }) => name).sort();
  return new Map(names.map((name) => [applicationNameOf(name), join(folder, name)]));
}

class DeployFolder {
  /** By name: the fingerprint at the last look, and the one that was last tried. */
  readonly #known = new Map<string, { seen: string; tried?: string; serving?: boolean }>();

  constructor(
    private readonly folder: string,
    private readonly deployments: Deployments,
    private readonly log: Log,
  ) {}

  /** Unless `atOnce`, a change is acted on when it has stood for two looks, so that a copy can finish. */
  async look(atOnce: boolean): Promise<void> {
    const paths = await listDeployFolder(this.folder);
    for (const name of new Set([...paths.keys(), ...this.#known.keys()])) {
      const path = paths.get(name);
      const seen = path ? await fingerprint(path) : "gone";
      const state = this.#known.get(name) ?? { seen: "" };
      const steady = atOnce || state.seen === seen;
      this.#known.set(name, Object.assign(state, { seen }));
      if (!steady || state.tried === seen) continue;
      state.tried = seen;
      if (path) state.serving = (await this.#deploy(name, path)) || state.serving;
      else await this.#remove(name, state.serving);
    }
  }

  async #deploy(name: string, path: string): Promise<boolean> {
    const receipt: Receipt = { stamp: await stampOf(path).catch(() => "") };
    try {
      receipt.portlets = (await this.deployments.deploy(path, true)).portlets.map(({ handle }) => handle);
    } catch (error) {
      const kept = this.deployments.applications.has(name) ? " The version before it is still serving." : "";
      receipt.error = messageOf(error).replace(/\.?$/, ".") + kept;
      this.log.error({ application: name }, `Not deployed: ${receipt.error}`);
    }
    try {
      const partial = `${receiptPath(this.folder, name)}.${process.pid}`;
      await writeFile(partial, JSON.stringify(receipt));
      await renameWithRetry(partial, receiptPath(this.folder, name));
    } catch (err) {
      this.log.debug({ application: name, err }, "The deploy folder takes no receipt");
    }
    return !receipt.error;
  }

  async #remove(name: string, serving = false): Promise<void> {
    this.#known.delete(name);
    if (serving) await this.deployments.undeploy(name);
    await rm(receiptPath(this.folder, name), { force: true });
  }
}

/** Resolves, once what is there has been deployed, to the function that stops watching. */
export async function watchDeployFolder(
  folder: string,
  deployments: Deployments,
  log: Log,
): Promise<() => Promise<void>> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const watched = new DeployFolder(folder, deployments, log);
  await watched.look(true);
  let lastProblem = "";
  const look = async (): Promise<void> => {
    await watched.look(false);
    lastProblem = "";
  };
  // A share that is away for a while must not undeploy anything, nor fill the log.
  const stopLooking = poll(INTERVAL_MS, look, (err) => {
    if (messageOf(err) !== lastProblem) log.warn({ err }, `The deploy folder ${folder} cannot be read`);
    lastProblem = messageOf(err);
  });
  // The folder may be read-only for the producer, which then only cannot answer.
  const ignore = (): void => {};
  const beat = (): Promise<void> => writeFile(join(folder, HEARTBEAT), "").catch(ignore);
  const stopBeating = poll(HEARTBEAT_MS, beat, ignore);
  await beat();
  return async () => {
    await Promise.all([stopLooking(), stopBeating()]);
    await rm(join(folder, HEARTBEAT), { force: true }).catch(ignore);
  };
}
