// `wsrp deploy` and `wsrp undeploy`: they talk to a producer through its watched folder, and through nothing else.
import { existsSync, statSync } from "node:fs";
import { copyFile, mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { producerSettings } from "../../producer/settings.js";
import type { ContainerLimits } from "../../src/container/limits.js";
import { applicationNameOf } from "../../src/container/loading/location.js";
import {
  isWatched,
  listDeployFolder,
  receiptPath,
  stampOf,
  type Receipt,
} from "../../src/container/watching/deploy-folder.js";
import { renameWithRetry } from "../../src/rename.js";
import { UserError } from "../../src/user-error.js";
import { loadSettings } from "../config/load.js";
import type { DeployFlags } from "./deploy-flags.js";
import { examine } from "./examine.js";
import { pack } from "./pack.js";

async function findFolder(flags: DeployFlags): Promise<{ folder: string; limits: ContainerLimits }> {
  const { own, server, baseFolder } = await loadSettings("producer", producerSettings, flags);
  const named = flags.deploy ? resolve(flags.deploy) : own.deploy && resolve(baseFolder, own.deploy);
  const folder = named || (server.data && join(server.data, "deploy"));
  if (!folder)
    throw new UserError("a producer on PostgreSQL watches the folder that --deploy names; give the same here");
  return { folder, limits: own.limits };
}

async function waitFor<T>(seconds: number, look: () => Promise<T | undefined>): Promise<T | undefined> {
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(100)) {
    const found = await look();
    if (found) return found;
  }
  return undefined;
}

async function readReceipt(folder: string, name: string): Promise<Receipt | undefined> {
  return readFile(receiptPath(folder, name), "utf8").then(
    (text) => JSON.parse(text) as Receipt,
    () => undefined,
  );
}

export async function deploy(path: string, flags: DeployFlags & { strict?: boolean }): Promise<string> {
  const { folder, limits } = await findFolder(flags);
  const name = applicationNameOf(path);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const previous = (await listDeployFolder(folder)).get(name);
  const staging = await mkdtemp(join(folder, ".incoming-"));
  const [staged, kept, target] = [
    join(staging, `${name}.war`),
    join(staging, ".previous"),
    join(folder, `${name}.war`),
  ];
  try {
    const options = { strict: flags.strict, limits, runnable: true, label: path };
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    const { warnings } = isFolder
      ? await pack(path, { ...options, output: staged })
      : (await examine(path, options)).definition;
    if (!isFolder) await copyFile(path, staged);
    for (const warning of warnings) console.error(`warning: ${warning}`);
    if (previous) await (previous === target ? copyFile(previous, kept) : renameWithRetry(previous, kept));
    const stamp = await stampOf(staged);
    await renameWithRetry(staged, target);

    if (!flags.wait || !(await isWatched(folder))) {
      return `Put ${name} into ${folder}. ${flags.wait ? "No producer is watching it now; one that starts on it" : "A producer that watches it"} will deploy it.`;
    }
    const receipt = await waitFor(flags.wait, () =>
      readReceipt(folder, name).then((r) => (r?.stamp === stamp ? r : undefined)),
    );
    if (!receipt)
      throw new UserError(`${name} is in ${folder}, but the producer has not answered in ${flags.wait} s; see its log`);
    if (!receipt.error) return [`Deployed ${name}:`, ...(receipt.portlets ?? [])].join("\n  ");
    // The version that is serving has to be the one on disk, or the next restart would lose it.
    if (previous) await renameWithRetry(kept, previous);
    if (previous !== target) await rm(target);
    throw new UserError(receipt.error.replace(target, () => path));
  } finally {
    await rm(staging, { recursive: true, force: true, maxRetries: 5 });
  }
}

export async function undeploy(application: string, flags: DeployFlags): Promise<string> {
  const { folder } = await findFolder(flags);
  const name = applicationNameOf(application);
  const list = async (): Promise<Map<string, string>> => (existsSync(folder) ? listDeployFolder(folder) : new Map());
  const deployed = await list();
  if (!deployed.has(name)) {
    throw new UserError(`${folder} has no application "${name}"; it has ${[...deployed.keys()].join(", ") || "none"}`);
  }
  for (let path; (path = (await list()).get(name));) await rm(path, { recursive: true });
  if (!flags.wait || !(await isWatched(folder))) return `Removed ${name} from ${folder}.`;
  if (await waitFor(flags.wait, () => Promise.resolve(!existsSync(receiptPath(folder, name)))))
    return `Undeployed ${name}.`;
  throw new UserError(
    `${name} is gone from ${folder}, but the producer has not answered in ${flags.wait} s; see its log`,
  );
}
