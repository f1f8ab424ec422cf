// What a dispatch changes in the request that a template sees.
import { PortletRequestWrapper, type PortletRequest } from "../../portlet/index.js";

class RequestWithQuery extends PortletRequestWrapper {
  readonly #query: URLSearchParams;

  constructor(request: PortletRequest, query: string) {
    super(request);
    this.#query = new URLSearchParams(query);
  }

  #merged(own: Map<string, string[]>): Map<string, string[]> {
    for (const name of new Set(this.#query.keys()))
      own.set(name, [...this.#query.getAll(name), ...(own.get(name) ?? [])]);
    return own;
  }

  override getParameter(name: string): string | null {
    return this.#query.get(name) ?? super.getParameter(name);
  }

  override getParameterValues(name: string): string[] | null {
    return this.getParameterMap().get(name) ?? null;
  }

  override getParameterNames(): string[] {
    return [...this.getParameterMap().keys()];
  }

  override getParameterMap(): Map<string, string[]> {
    return this.#merged(super.getParameterMap());
  }

  override getPrivateParameterMap(): Map<string, string[]> {
    return this.#merged(super.getPrivateParameterMap());
  }
}

/** The query's values go before the request's own of the same name. */
export function withQuery(request: PortletRequest, query: string): PortletRequest {
  return query ? new RequestWithQuery(request, query) : request;
}

export type Attribute = [name: string, value: unknown];

/** The request attributes that tell a template how it was reached. */
export function pathAttributes(
  how: "include" | "forward",
  request: PortletRequest,
  file: string,
  query: string,
): Attribute[] {
  const contextPath = request.getContextPath();
  const parts = { request_uri: contextPath + file, context_path: contextPath, servlet_path: file, query_string: query };
  const named = (kind: string, present: boolean): Attribute[] =>
    Object.entries(parts).map(([name, value]) => [`javax.servlet.${kind}.${name}`, (present && value) || null]);
  if (how === "include") return named("include", true);
  // In a chain of forwards, they stay those of the first.
  const isFirst = request.getAttribute("javax.servlet.forward.request_uri") === null;
  return [...named("include", false), ...(isFirst ? named("forward", true) : [])];
}

/** Sets attributes for as long as `work` runs. */
export function withAttributes<T>(request: PortletRequest, attributes: Attribute[], work: () => T): T {
  const before = attributes.map(([name]): Attribute => [name, request.getAttribute(name)]);
  for (const [name, value] of attributes) request.setAttribute(name, value);
  try {
    return work();
  } finally {
    for (const [name, value] of before) request.setAttribute(name, value);
  }
}
