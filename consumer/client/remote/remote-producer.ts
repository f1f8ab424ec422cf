import { silentLog, type Log } from "../../../src/observe/log.js";
import { noMetrics, type Metrics } from "../../../src/observe/metrics.js";
import type { Operation, RequestOf, ResponseOf } from "../../../src/protocol/operations.js";
import { readPolicy, type StatedPolicy } from "../../../src/ws-security/policy/read-policy.js";
import { CallError, failureOf } from "../call-error.js";
import { discover } from "../discovery/discover.js";
import { Network } from "../http/network.js";
import { fetchStream, type StreamReply, type StreamRequest } from "../http/stream.js";
import type { CallRecord } from "../soap/call.js";
import { WsSecurity } from "../security/ws-security.js";
import { Breaker } from "./breaker.js";
import type { Connection } from "./connection.js";
import type { Conversation } from "./conversation.js";
import { DualChannel } from "./dual-channel.js";
import { Fallbacks } from "./fallbacks.js";
import { Connector } from "./connector.js";
import { memoryRegistrationStorage, type RegistrationStorage } from "./registration-storage.js";
import { releaseSessions, type ReleaseOptions } from "./release-sessions.js";
import type { RemoteProducerSettings } from "./settings.js";
import { SetupError } from "./setup-error.js";
import { SoapTrace } from "./soap-trace.js";
import { RecentCalls, type Statistics } from "./statistics.js";
import { statusOf, type ProducerStatus } from "./status.js";
import { WindowCalls, type RemoteCallOptions, type WindowCallOptions } from "./window-calls.js";
import type { WindowOperation, WindowRequest } from "./window-request.js";

export interface RemoteProducerHost {
  storage?: RegistrationStorage;
  log?: Log;
  metrics?: Metrics;
  /** Where the paths of certificates and keys start from. */
  baseFolder?: string;
}

export interface ResourceFetchOptions extends StreamRequest {
  conversation?: Conversation;
  /** The offered portlet's handle, which chooses the cookie group. */
  portlet?: string;
}

type WindowMethod<O extends WindowOperation> = (
  request: WindowRequest<O>,
  options: WindowCallOptions,
) => Promise<ResponseOf<O>>;

/** A producer as a portal uses it: connected, registered and watched over, whether or not it is up. */
export class RemoteProducer<Settings extends RemoteProducerSettings = RemoteProducerSettings> {
  readonly name: string;
  readonly settings: Settings;
  readonly trace: SoapTrace;
  /** The security policy in its WSDL, when that was last read. */
  policy: StatedPolicy | undefined;
  readonly #log: Log;
  readonly #network: Network;
  readonly #connector: Connector;
  readonly #breaker: Breaker;
  readonly #fallbacks: Fallbacks;
  readonly #windows: WindowCalls;
  readonly #recent: RecentCalls;

  /** Throws a `SettingsError` if a certificate or key cannot be used. */
  constructor(settings: Settings, host: RemoteProducerHost = {}) {
    const {
      storage = memoryRegistrationStorage(),
      log = silentLog,
      metrics = noMetrics,
      baseFolder = process.cwd(),
    } = host;
    const { name } = settings;
    this.name = name;
    this.settings = settings;
    this.trace = new SoapTrace(settings);
    this.#log = log;
    this.#recent = new RecentCalls(settings.limits.recentCalls);
    const security =
      settings.wsSecurity &&
      new WsSecurity(settings.wsSecurity, baseFolder, (message) => log.warn({ producer: name }, message));
    const network = (this.#network = new Network(settings, baseFolder));
    const time = metrics.timing("wsrp_consumer_call_seconds", "SOAP calls to producers.", [
      "producer",
      "operation",
      "outcome",
    ]);
    const observe = (call: CallRecord): void => {
      const outcome = call.error === undefined ? "ok" : failureOf(call.error);
      this.#recent.add(call.operation, call.milliseconds, outcome);
      this.trace.add(call, this.connection?.registration?.handle);
      time(call.milliseconds / 1000, name, call.operation, outcome);
    };
    this.#connector = new Connector(
      settings,
      async () => {
        const discovery = await discover(network);
        this.policy = readPolicy(discovery.wsdl.root);
        return new DualChannel(network, discovery, security, observe);
      },
      storage,
      log,
    );
    this.#breaker = new Breaker(
      settings,
      () => this.call("getServiceDescription", { desiredLocales: ["en"] }),
      (error) => {
        if (error) log.warn({ producer: name, problem: error.message }, "the producer keeps failing; calls are paused");
        else log.info({ producer: name }, "the producer answers again");
      },
    );
    this.#fallbacks = new Fallbacks(settings.refreshSeconds);
    this.#windows = new WindowCalls(settings, this.#connector, this.#breaker, this.#fallbacks);
  }

  /** Connects in the background, and keeps trying. */
  start(): void {
    this.#connector.start();
  }

  get connection(): Connection | undefined {
    return this.#connector.connection;
  }

  /** The connection, once there is one. Rejects with the `SetupError` of the step that fails. */
  ready(timeoutMs = this.settings.timeoutSeconds * 1000): Promise<Connection> {
    return this.#connector.ready(timeoutMs);
  }

  readonly getMarkup = this.#windowMethod("getMarkup");
  readonly getResource = this.#windowMethod("getResource");
  readonly performBlockingInteraction = this.#windowMethod("performBlockingInteraction");
  readonly handleEvents = this.#windowMethod("handleEvents");

  /** Any operation that needs no cookies, under our registration. */
  async call<O extends Operation>(
    operation: O,
    request: Omit<RequestOf<O>, "registrationContext">,
    options: RemoteCallOptions = {},
  ): Promise<ResponseOf<O>> {
    const { timeoutMs = this.settings.timeoutSeconds * 1000, traceparent, userName } = options;
    const send = ({ channel, registrationContext }: Connection): Promise<ResponseOf<O>> => {
      const contexts = { registrationContext, fromRegistrationContext: registrationContext };
      return channel.send(operation, { ...contexts, ...request } as unknown as RequestOf<O>, {
        timeoutMs,
        traceparent,
        userName,
      });
    };
    const connection = await this.ready(timeoutMs);
    try {
      return await send(connection);
    } catch (error) {
      const better = await this.#connector.recover(error, connection, timeoutMs);
      if (better?.registrationId !== connection.registrationId) throw error;
      return send(better);
    }
  }

  /** Ends a visitor's sessions and empties the conversation. A failure is only logged: sessions expire anyway. */
  async releaseSessions(conversation: Conversation, options: ReleaseOptions = {}): Promise<void> {
    const calls = this.connection ? releaseSessions(this.connection, conversation, options) : [];
    await Promise.all(
      calls.map((call) =>
        call.catch((err: unknown) => this.#log.debug({ producer: this.name, err }, "sessions were not released")),
      ),
    );
    conversation.clear();
  }

  /** Fetches a resource by HTTP. The caller has checked that the address is allowed, and checks each redirect. */
  async fetchResource(url: URL, options: ResourceFetchOptions = {}): Promise<StreamReply> {
    const connection = await this.ready(options.timeoutMs);
    options.conversation?.belongTo(connection.registrationId);
    const jar = options.conversation?.group(connection.cookieGroupOf(options.portlet)).jar;
    if (jar) jar.limit = this.settings.limits.cookies;
    return fetchStream(this.#network, url, options, connection.origins.has(url.origin), jar);
  }

  status(): ProducerStatus {
    return statusOf(this.#connector, this.#breaker, this.#network.calls);
  }

  statistics(): Statistics {
    return this.#recent.statistics();
  }

  /** Reads the WSDL and the description again, and lets calls through that the breaker had stopped. */
  refresh(): Promise<Connection> {
    return this.#reconnect();
  }

  /** Sends the registration data again. Changed settings are sent without being asked. */
  modifyRegistration(): Promise<Connection> {
    return this.#reconnect("modify");
  }

  /** Makes a new registration and then ends the old one, whose clones end with it. */
  async reregister(): Promise<Connection> {
    if (!this.settings.registration.handle) return this.#reconnect("replace");
    const cause = new CallError("unsupported", "the registration was made by the producer's operator");
    throw new SetupError("registration", cause, "Change or remove registration.handle.");
  }

  /** Ends the registration, and makes no other until `refresh`. With `force`, even if the producer cannot be told. */
  deregister({ force = false } = {}): Promise<void> {
    return this.#connector.deregister(force);
  }

  async close(): Promise<void> {
    await Promise.all([this.#connector.stop("closed"), this.#network.close()]);
  }

  async #reconnect(remedy?: "modify" | "replace"): Promise<Connection> {
    if (this.#connector.stopped === "deregistered") this.#connector.stopped = undefined;
    const connection = await this.#connector.connect(remedy && { remedy });
    this.#breaker.reset();
    this.#fallbacks.forget();
    return connection;
  }

  #windowMethod<O extends WindowOperation>(operation: O): WindowMethod<O> {
    return (request, options) => this.#windows.send(operation, request as WindowRequest<WindowOperation>, options);
  }
}
