// The URLs of a portlet in its preview.
import type { UrlRequest, UrlWriter } from "../../src/container/invocation.js";
import { packagePath } from "../../src/package-files.js";
import { decodeParameters, encodeParameters, encodeResourceId } from "../markup/parameters.js";

/** Where a portlet's forms and action links lead, after its handle. */
export const ACTION = "/action";

interface PreviewSource {
  handle: string;
  /** The query of the preview that is being shown. */
  current: string;
  filesUrl: string;
}

function previewUrl({ handle, current }: PreviewSource, url: UrlRequest): string {
  if (url.type === "action") return `./${encodeURIComponent(handle)}${ACTION}`;
  const query = new URLSearchParams(current);
  query.set("state", encodeParameters(url.type === "render" ? url.parameters : (url.renderParameters ?? new Map())));
  if (url.publicParameters) {
    const shared = new Map([...decodeParameters(query.get("public")), ...url.publicParameters]);
    query.set("public", encodeParameters(new Map([...shared].filter(([, values]) => values.length > 0))));
  }
  if (url.mode) query.set("mode", url.mode);
  if (url.windowState) query.set("window", url.windowState);
  if (url.type === "resource") {
    query.set("resource", encodeResourceId(url.resourceId));
    query.set("with", encodeParameters(url.parameters));
  }
  return `?${query.toString()}`;
}

export function createUrlWriter(source: PreviewSource): UrlWriter {
  return {
    portletUrl: (url) => previewUrl(source, url),
    fileUrl: (path) => source.filesUrl + path,
    proxyUrl: (url) => url,
    recipe: () => ({ module: packagePath("dist/producer/test-page/preview-urls.js"), source }),
  };
}
