// A bare SOAP consumer, which sends what a test says and recovers from nothing.
import { Agent, request as send } from "undici";
import { readResponse, writeRequest } from "../../src/protocol/codec.js";
import { readEnvelope } from "../../src/protocol/soap/envelope.js";

export const SCRIPTED = "lab.Scripted";
export const CONSUMER = { consumerName: "Test portal", consumerAgent: "test.1.0", methodGetSupported: true };
export const VIEW = {
  secureClientCommunication: false,
  locales: ["en"],
  mimeTypes: ["text/html"],
  mode: "wsrp:view",
  windowState: "wsrp:normal",
};

/** A lifetime of so many seconds, by a clock that is years wrong. */
export function lasting(seconds, refreshDuration = "PT0S") {
  return { currentTime: new Date(0), terminationTime: new Date(seconds * 1000), refreshDuration };
}

/** The name of the fault that a call ends in. */
export const faultOf = (call) =>
  call.then(
    () => "no fault",
    (error) => error.fault ?? error.faultCode?.replace(/.*}/, "") ?? error,
  );

export class Consumer {
  constructor(url, { version = 2, service = "", headers = {}, header, tls, registrationContext } = {}) {
    Object.assign(this, { url, version, service, headers, header, registrationContext, cookies: undefined });
    this.dispatcher = tls && new Agent({ connect: tls });
  }

  /** The same registration, with other settings. */
  with(changes) {
    return Object.assign(Object.create(Consumer.prototype), this, changes);
  }

  /** The same registration, for one user whose cookies are kept. */
  withJar() {
    return this.with({ cookies: new Map() });
  }

  async post(body, headers = {}, signal) {
    const cookie = [...(this.cookies?.values() ?? [])].join("; ") || undefined;
    const response = await send(`${this.url}${this.service}/portlets/wsrp${this.version}`, {
      method: "POST",
      body,
      signal,
      dispatcher: this.dispatcher,
      headers: { "content-type": "text/xml; charset=utf-8", cookie, ...this.headers, ...headers },
    });
    for (const line of [response.headers["set-cookie"] ?? []].flat())
      this.cookies?.set(line.split("=")[0], line.split(";")[0]);
    return {
      status: response.statusCode,
      headers: response.headers,
      bytes: Buffer.from(await response.body.arrayBuffer()),
    };
  }

  xml(operation, request = {}) {
    return writeRequest(
      this.version,
      operation,
      { registrationContext: this.registrationContext, ...request },
      this.header,
    );
  }

  read(operation, { bytes }) {
    return readResponse(this.version, operation, readEnvelope(bytes));
  }

  async call(operation, request) {
    return this.read(operation, await this.post(this.xml(operation, request)));
  }

  async register(data = {}, lifetime = undefined) {
    this.registrationContext = await this.call("register", { registrationData: { ...CONSUMER, ...data }, lifetime });
    return this;
  }

  async clone(portletHandle = SCRIPTED, lifetime = undefined) {
    return (await this.call("clonePortlet", { portletContext: { portletHandle }, lifetime })).portletHandle;
  }

  set(portletHandle, values) {
    const properties = Object.entries(values).flatMap(([name, all]) =>
      [all].flat().map((stringValue) => ({ name, stringValue })),
    );
    return this.call("setPortletProperties", { portletContext: { portletHandle }, propertyList: { properties } });
  }

  async get(portletHandle, name = "colour") {
    const { properties } = await this.call("getPortletProperties", {
      portletContext: { portletHandle },
      names: [name],
    });
    return properties?.map((property) => property.stringValue).join();
  }

  window(handle = SCRIPTED, settings = {}) {
    return new Window(this, handle, settings);
  }
}

/** Keeps the session and the clone that the producer gives it, as a portal does. */
class Window {
  constructor(consumer, handle, { user, sessionID, params, ...runtime }) {
    Object.assign(this, { consumer, handle, user, sessionID, params, runtime });
  }

  request(params) {
    const { sessionID } = this;
    const runtime = { userAuthentication: "wsrp:password", portletInstanceKey: "w1", namespacePrefix: "ns1_" };
    return {
      portletContext: { portletHandle: this.handle },
      runtimeContext: { ...runtime, sessionParams: sessionID && { sessionID }, ...this.runtime },
      userContext: typeof this.user === "string" ? { userContextKey: this.user } : this.user,
      markupParams: { ...VIEW, ...this.params, ...params },
    };
  }

  async #call(operation, request) {
    const response = await this.consumer.call(operation, request);
    const { sessionContext, portletContext } = response.updateResponse ?? response;
    this.sessionID = sessionContext?.sessionID ?? this.sessionID;
    this.handle = portletContext?.portletHandle ?? this.handle;
    return response;
  }

  async render(params) {
    return (await this.#call("getMarkup", this.request(params))).markupContext;
  }

  async text(params) {
    return (await this.render(params)).itemString;
  }

  act(interaction, params) {
    const interactionParams = { portletStateChange: "cloneBeforeWrite", ...interaction };
    return this.#call("performBlockingInteraction", { ...this.request(params), interactionParams });
  }

  send(events, portletStateChange = "cloneBeforeWrite", params = {}) {
    return this.#call("handleEvents", { ...this.request(params), eventParams: { events, portletStateChange } });
  }

  async resource(params) {
    const request = this.request({ resourceID: "r", portletStateChange: "readOnly", ...params });
    return (await this.#call("getResource", { ...request, resourceParams: request.markupParams })).resourceContext;
  }
}

/** The decoded parameters of a rewrite token, without `wsrp-`. */
export function readToken(token) {
  const query = /^wsrp_rewrite\?(wsrp-urlType=.*)\/wsrp_rewrite$/.exec(token)[1];
  return Object.fromEntries([...new URLSearchParams(query)].map(([name, value]) => [name.slice(5), value]));
}
