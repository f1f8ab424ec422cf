import type { IncomingMessage, ServerResponse } from "node:http";
import { resolve } from "node:path";
import { z } from "zod";
import { createLog, type Log } from "../src/observe/log.js";
import { noMetrics } from "../src/observe/metrics.js";
import { flag, httpUrl } from "../src/settings/fields.js";
import type { Assert, Describes } from "../src/settings/options.js";
import { parseSettings } from "../src/settings/parse.js";
import { openStore } from "../src/store/store.js";
import type { ProducerOptions } from "./options.js";
import { registerOutOfBand, type NewRegistration } from "./out-of-band.js";
import { startProducer } from "./service.js";
import { producerSettings } from "./settings.js";

/**
 * A running producer.
 *
 * @example
 * createServer(producer.listener).listen(3001);
 */
export interface Producer {
  /** A `node:http` request listener, and Express middleware. Requests that are not the producer's go to `next`. */
  listener: (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;
  /** Installs or updates the application in a folder or archive. Resolves to its name. */
  deploy(path: string): Promise<string>;
  /** Resolves to whether there was such an application. Its clones are kept. */
  undeploy(name: string): Promise<boolean>;
  /** Registers a consumer out of band. Resolves to the handle to give it. */
  createRegistration(registration: NewRegistration): Promise<string>;
  /** Waits for portlets that are at work, destroys them all, and closes the store. */
  close(): Promise<void>;
}

const isFunction = (value: unknown): boolean => typeof value === "function";

const producerOptions = producerSettings.extend({
  data: z.string().min(1).optional(),
  database: z.string().min(1).optional(),
  publicUrl: httpUrl.transform((url) => url.replace(/\/+$/, "")).optional(),
  trustProxy: flag.default(false),
  log: z.custom<Log>((log) => isFunction((log as Log | null)?.warn), "expected a logger").optional(),
  now: z.custom<() => number>(isFunction, "expected a function").optional(),
});

/** @internal @assertion */
export type OptionsMatch = Assert<Describes<ProducerOptions, typeof producerOptions>>;

/**
 * Starts a producer to mount in your own server.
 *
 * @example
 * const producer = await createProducer({ applications: ["./my-portlets"], data: "./data" });
 * app.use("/wsrp", producer.listener); // The WSDL is at /wsrp/portlets?WSDL.
 */
export async function createProducer(options: ProducerOptions = {}): Promise<Producer> {
  const {
    data,
    database,
    publicUrl,
    trustProxy,
    log = createLog(),
    now,
    ...settings
  } = parseSettings(producerOptions, options, "createProducer");
  const dataFolder = data && resolve(data);
  const store = await openStore({ data: dataFolder, database }, log, "producer");
  const host = { store, log, metrics: noMetrics, baseFolder: process.cwd(), dataFolder, publicUrl, trustProxy };
  const service = await startProducer(settings, host, now).catch(async (error: unknown) => {
    await store.close();
    throw error;
  });
  const { container, registrations } = service;
  return {
    listener: service.listener,
    deploy: async (path) => (await container.deploy(resolve(path))).name,
    undeploy: (name) => container.undeploy(name),
    createRegistration: (registration) => registerOutOfBand(registrations, settings, registration),
    close: () => service.close().finally(() => store.close()),
  };
}
