// Our portal, and a visitor with no script, in front of a producer that is scripted to behave as one product does.
import { homePage, sectionOf, testPortal } from "../../portal/setup.js";
import { ANSWERED } from "../../support/scripted-producer.js";
import { Visitor } from "../../support/visitor.js";

/** `windows` maps each window's id to its portlet's handle. */
export function portalFor(producer, windows, settings = {}, host = {}) {
  const placed = Object.entries(windows).map(([id, portlet]) => ({ id, producer: "p", portlet }));
  return testPortal(producer, { producer: settings, pages: [homePage(placed, { assemblyTimeoutSeconds: 60 })] }, host);
}

export class Browser extends Visitor {
  constructor(portal, headers = {}) {
    super(portal.url);
    this.headers = headers;
  }

  /** Opens a page, and follows redirects. */
  async open(path = "/pages/home", init = {}) {
    const response = await this.fetch(path, { ...init, headers: this.headers });
    const text = await response.text();
    if (response.status === 303) return this.open(response.headers.get("location"));
    expect(response.status).toBe(200);
    this.path = path;
    return (this.page = text);
  }

  window = (id) => sectionOf(this.page, id);
  href = (id, label) => new RegExp(`href="([^"]*)">${label}<`).exec(this.window(id))[1].replaceAll("&amp;", "&");
  click = (id, label) => this.open(this.href(id, label));
  download = (id, label) => this.fetch(this.href(id, label));

  submit(id, fields) {
    const action = /<form method="post" action="([^"]*)"/.exec(this.window(id))[1].replaceAll("&amp;", "&");
    return this.open(action, {
      method: "POST",
      body: fields instanceof FormData ? fields : new URLSearchParams(fields),
    });
  }
}

/** A servlet container's sessions: `sessionOf(call)` begins one unless the call's cookie names one. */
export function servletSessions() {
  const sessions = new Map();
  const find = (headers) => sessions.get(/JSESSIONID=(\w+)/.exec(headers.cookie ?? "")?.[1]);
  function sessionOf(call) {
    if (find(call.headers)) return find(call.headers);
    const id = crypto.randomUUID().replaceAll("-", "");
    call.setCookie(`JSESSIONID=${id}; Path=/; HttpOnly`);
    return sessions.set(id, {}).get(id);
  }
  return { sessions, find, sessionOf };
}

/** Answers as Axis 1 does: each UTF-16 unit outside ASCII as a reference, and an exception as a fault of Axis's own. */
export function onAxis(handlers) {
  const answer = (handler) => (request, call) => {
    let xml;
    try {
      xml = call.write(handler(request, call));
    } catch (error) {
      const name = error.fault ? `<n:${error.fault} xmlns:n="urn:oasis:names:tc:wsrp:v${call.version}:types"/>` : "";
      const text = error instanceof TypeError ? "java.lang.NullPointerException" : error.message;
      call.response.statusCode = 500;
      xml =
        `<soapenv:Envelope xmlns:soapenv="http://schemas.xmlsoap.org/soap/envelope/"><soapenv:Body><soapenv:Fault>` +
        `<faultcode>soapenv:Server.userException</faultcode><faultstring>${text}</faultstring><detail>${name}` +
        `<a:hostname xmlns:a="http://xml.apache.org/axis/">node1</a:hostname></detail>` +
        `</soapenv:Fault></soapenv:Body></soapenv:Envelope>`;
    }
    const escaped = xml
      .replace(/<!\[CDATA\[(.*?)\]\]>/gs, (_, text) => text.replace(/[&<>]/g, (c) => `&#${c.charCodeAt(0)};`))
      .replace(/[\u0080-\uffff]/g, (unit) => `&#x${unit.charCodeAt(0).toString(16).toUpperCase()};`);
    call.response.setHeader("content-type", "text/xml;charset=utf-8").end(escaped);
    return ANSWERED;
  };
  return Object.fromEntries(Object.entries(handlers).map(([operation, handler]) => [operation, answer(handler)]));
}

export const field = (fields, name) => fields?.find((one) => one.name === name)?.value;
