import type { Operation, RequestOf, ResponseOf } from "../../../src/protocol/operations.js";
import { seconds } from "../../../src/settings/fields.js";
import { parseSettings } from "../../../src/settings/parse.js";
import { Channel } from "./channel.js";
import type { CookieJar } from "../cookie-jar.js";
import { discover } from "../discovery/discover.js";
import { Network } from "../http/network.js";
import type { WsrpClientOptions } from "../options.js";
import { clientSettings } from "../settings.js";
import { WsSecurity } from "../security/ws-security.js";

/**
 * What may differ from one call to the next.
 *
 * @example
 * await client.getMarkup(request, { cookies, timeoutSeconds: 2 });
 */
export interface CallOptions {
  /** The user's cookies. Without a jar, none are sent or kept. */
  cookies?: CookieJar;
  /** Replaces the client's deadline. */
  timeoutSeconds?: number;
  /** A W3C `traceparent` header to pass on. */
  traceparent?: string;
  /** The user's name for the token, when `wsSecurity.profile` or `wsSecurity.endUser` is set. */
  userName?: string;
}

type Method<O extends Operation> = (request: RequestOf<O>, options?: CallOptions) => Promise<ResponseOf<O>>;

/**
 * A client for one WSRP producer. Messages have their 2.0 form, whichever version is on the wire. A call rejects with a
 * `SoapFault` when the producer answers with one, and with a `CallError` when there is no answer.
 *
 * @example
 * const client = await WsrpClient.connect({ wsdl: "http://127.0.0.1:3001/portlets?WSDL" });
 * const { offeredPortlets = [] } = await client.getServiceDescription({});
 * await client.close();
 */
export class WsrpClient {
  readonly #network: Network;
  readonly #channel: Channel;

  private constructor(network: Network, channel: Channel) {
    this.#network = network;
    this.#channel = channel;
  }

  /** Reads the producer's WSDL. Paths in the options start from the working folder. */
  static async connect(options: WsrpClientOptions): Promise<WsrpClient> {
    const settings = parseSettings(clientSettings, options, "WsrpClient.connect");
    const security = settings.wsSecurity && new WsSecurity(settings.wsSecurity, process.cwd());
    const network = new Network(settings, process.cwd());
    try {
      return new WsrpClient(network, new Channel(network, await discover(network), security));
    } catch (error) {
      await network.close();
      throw error;
    }
  }

  /** The WSRP version on the wire. */
  get version(): 1 | 2 {
    return this.#channel.version;
  }

  /** Whether the producer has the operation's port, and its version the operation. */
  supports(operation: Operation): boolean {
    return this.#channel.supports(operation);
  }

  /** Closes the connections. Calls in flight fail. */
  close(): Promise<void> {
    return this.#network.close();
  }

  /** Says what the producer offers, and what registration needs. */
  readonly getServiceDescription = this.#method("getServiceDescription");
  /** Renders a portlet. */
  readonly getMarkup = this.#method("getMarkup");
  /** Fetches a resource that a portlet serves. WSRP 2.0 only. */
  readonly getResource = this.#method("getResource");
  /** Performs an action. It is never sent twice. */
  readonly performBlockingInteraction = this.#method("performBlockingInteraction");
  /** Delivers events. They are never sent twice. WSRP 2.0 only. */
  readonly handleEvents = this.#method("handleEvents");
  /** Lets the producer set the cookies of a user, in `options.cookies`. */
  readonly initCookie = this.#method("initCookie");
  /** Ends sessions that the producer opened. */
  readonly releaseSessions = this.#method("releaseSessions");
  /** Registers a consumer. */
  readonly register = this.#method("register");
  /** Replaces a registration's data. */
  readonly modifyRegistration = this.#method("modifyRegistration");
  /** Ends a registration, and its clones with it. */
  readonly deregister = this.#method("deregister");
  /** Reads a registration's lease. WSRP 2.0 only. */
  readonly getRegistrationLifetime = this.#method("getRegistrationLifetime");
  /** Asks for a new lease on a registration. WSRP 2.0 only. */
  readonly setRegistrationLifetime = this.#method("setRegistrationLifetime");
  /** Describes one portlet, offered or cloned. */
  readonly getPortletDescription = this.#method("getPortletDescription");
  /** Makes a copy of a portlet, with preferences of its own. */
  readonly clonePortlet = this.#method("clonePortlet");
  /** Removes clones. */
  readonly destroyPortlets = this.#method("destroyPortlets");
  /** Reads a portlet's preferences. */
  readonly getPortletProperties = this.#method("getPortletProperties");
  /** Sets or resets a clone's preferences. */
  readonly setPortletProperties = this.#method("setPortletProperties");
  /** Describes a portlet's preferences. */
  readonly getPortletPropertyDescription = this.#method("getPortletPropertyDescription");
  /** Copies portlets to a registration. WSRP 2.0 only. */
  readonly copyPortlets = this.#method("copyPortlets");
  /** Exports portlets with their preferences. WSRP 2.0 only. */
  readonly exportPortlets = this.#method("exportPortlets");
  /** Makes clones from an export. WSRP 2.0 only. */
  readonly importPortlets = this.#method("importPortlets");
  /** Lets go of an export that the producer keeps. WSRP 2.0 only. */
  readonly releaseExport = this.#method("releaseExport");
  /** Asks for a new lease on an export. WSRP 2.0 only. */
  readonly setExportLifetime = this.#method("setExportLifetime");
  /** Reads the leases of clones. WSRP 2.0 only. */
  readonly getPortletsLifetime = this.#method("getPortletsLifetime");
  /** Asks for new leases on clones. WSRP 2.0 only. */
  readonly setPortletsLifetime = this.#method("setPortletsLifetime");

  #method<O extends Operation>(operation: O): Method<O> {
    return async (request, { cookies, timeoutSeconds, traceparent, userName } = {}) => {
      const timeoutMs =
        timeoutSeconds === undefined ? undefined : parseSettings(seconds, timeoutSeconds, "timeoutSeconds") * 1000;
      return this.#channel.send(operation, request, { cookies, timeoutMs, traceparent, userName });
    };
  }
}
