// Which request goes where. What SOAP and WSDL do not need is loaded on first use.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Catalog } from "../../src/container/definitions.js";
import type { Container } from "../../src/container/host.js";
import { traceOf } from "../../src/observe/trace.js";
import { VERSIONS, type Version } from "../../src/protocol/version.js";
import { pathPrefixOf } from "../../src/request-origin.js";
import { requestTarget } from "../../src/request-target.js";
import type { Host } from "../../src/service.js";
import { ENDPOINTS, NO_RESOURCES, PREVIEW } from "../addresses.js";
import type { HttpCall } from "../call.js";
import { PLAIN_TEXT, reply } from "./reply.js";
import type { SoapEndpoint } from "./soap-endpoint.js";
import type { WsdlEndpoint } from "./wsdl.js";

/** `next` gets the requests that are not the producer's, as in Express. Without it, they are answered with 404. */
export type Listener = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;

/** What the producer shows to a browser. */
export interface TestPages {
  sendPage(call: HttpCall): void;
  /** Resolves to whether there is such a portlet. */
  sendPreview(call: HttpCall, path: string): Promise<boolean>;
}

interface Route {
  kind: "service" | "file" | "test page";
  application: string | undefined;
  /** What follows `/portlets/` in a service, or the application's name in a file's path. Still encoded. */
  rest: string;
}

/** Each of these takes any operation, since the body says which it is. A GET gives the WSDL of these versions. */
const SERVICES = new Map<string, readonly Version[]>([
  ["", VERSIONS],
  ["wsrp1", [1]],
  ["wsrp2", [2]],
  ...ENDPOINTS.map(({ name, version }) => [name, [version]] as const),
]);

const SEGMENT = /^\/([^/]+)(.*)$/;

function decoded(segment: string): string {
  if (!segment.includes("%")) return segment;
  try {
    return decodeURIComponent(segment);
  } catch {
    return "";
  }
}

function match(catalog: Catalog, path: string): Route | undefined {
  if (path === "/" || path === "") return { kind: "test page", application: undefined, rest: "" };
  const [, first = "", rest = ""] = SEGMENT.exec(path) ?? [];
  const name = decoded(first);
  const deployed = catalog.applications.has(name);
  if (deployed && /^\/portlets(\/|$)/.test(rest)) return { kind: "service", application: name, rest: rest.slice(10) };
  if (first === "portlets") return { kind: "service", application: undefined, rest: rest.slice(1) };
  return deployed ? { kind: rest.length > 1 ? "file" : "test page", application: name, rest } : undefined;
}

export function createListener(
  container: Pick<Container, "catalog" | "staticFile">,
  answerSoap: SoapEndpoint,
  wsdl: WsdlEndpoint,
  loadTestPages: () => Promise<TestPages>,
  { publicUrl, log }: Pick<Host, "publicUrl" | "log">,
): Listener {
  const prefix = pathPrefixOf(publicUrl);

  /** A proxy may or may not have removed the public URL's path. */
  function routeOf(url: string): Route | undefined {
    const query = url.indexOf("?");
    const path = query < 0 ? url : url.slice(0, query);
    const plain = match(container.catalog, path);
    if (!prefix || !`${path}/`.startsWith(`${prefix}/`)) return plain;
    return match(container.catalog, path.slice(prefix.length)) ?? plain;
  }

  async function answerOther(request: IncomingMessage, response: ServerResponse, route: Route): Promise<boolean> {
    const call = { request, response, application: route.application };
    const versions = route.kind === "service" ? SERVICES.get(route.rest) : undefined;
    if (route.kind === "service" && route.rest.startsWith(PREVIEW)) {
      return (await loadTestPages()).sendPreview(call, decoded(route.rest.slice(PREVIEW.length)));
    }
    if (request.method !== "GET" && request.method !== "HEAD") {
      if (!versions) return false;
      response.setHeader("allow", "GET, HEAD, POST");
      reply(request, response, 405, PLAIN_TEXT, "Send SOAP with POST, or GET the WSDL.\n");
    } else if (versions) wsdl.send(call, versions);
    else if (route.kind === "file")
      return (await import("./static-files.js")).sendStaticFile(container, call, route.rest);
    else if (route.kind === "test page") (await loadTestPages()).sendPage(call);
    else if (route.rest.startsWith("wsdl/")) return wsdl.sendImport(call, route.rest.slice("wsdl/".length));
    else if (route.rest === NO_RESOURCES) {
      reply(request, response, 501, PLAIN_TEXT, "This link needs WSRP 2.0, and the producer is registered for 1.0.\n");
    } else return false;
    return true;
  }

  return (request, response, next) => {
    const failed = (err: unknown): void => {
      log.error({ requestId: traceOf(request).requestId, err }, "a request failed");
      if (response.headersSent) response.destroy();
      else reply(request, response, 500, PLAIN_TEXT, "The producer failed. Its log has the cause.\n");
    };
    const notOurs =
      next ?? (() => reply(request, response, 404, PLAIN_TEXT, "Not found. The WSDL is at /portlets?WSDL.\n"));
    const route = routeOf(requestTarget(request));
    if (!route) notOurs();
    else if (request.method === "POST" && route.kind === "service" && SERVICES.has(route.rest)) {
      answerSoap({ request, response, application: route.application }).catch(failed);
    } else
      answerOther(request, response, route)
        .then((answered) => answered || notOurs())
        .catch(failed);
  };
}
