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

/** The request attributes that tell a template how it was reached. */
export function dispatchAttributes(
  how: "include" | "forward",
  contextPath: string,
  file: string,
  query: string,
): [name: string, value: string | null][] {
  return [
    [`javax.servlet.${how}.request_uri`, contextPath + file],
    [`javax.servlet.${how}.context_path`, contextPath],
    [`javax.servlet.${how}.servlet_path`, file],
    [`javax.servlet.${how}.query_string`, query || null],
  ];
}
