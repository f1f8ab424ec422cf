import { GenericPortlet, html } from "wsrp-portal";
import type { ActionRequest, ActionResponse, RenderRequest, RenderResponse } from "wsrp-portal";
import type { ResourceRequest, ResourceResponse } from "wsrp-portal";

const MAX_KILOBYTES = 256;
const PROBLEMS = new Map([
  ["none", "Choose a file first."],
  ["large", `That file is larger than ${MAX_KILOBYTES} KB.`],
]);

interface KeptFile {
  name: string;
  data: Uint8Array;
}

/** An upload and a download. The file stays in the session; a real portlet would hand it to a store of its own. */
export default class Files extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const file = request.getPortletSession().getAttribute<KeptFile>("file");
    const problem = PROBLEMS.get(request.getParameter("problem") ?? "");
    const id = `${response.getNamespace()}file`;
    if (problem) response.write(html`<p class="portlet-msg-error" role="alert">${problem}</p>`);
    response.write(html`<form method="post" enctype="multipart/form-data" action="${response.createActionURL()}">
      <p>
        <label class="portlet-form-field-label" for="${id}">A file of up to ${MAX_KILOBYTES} KB</label><br>
        <input class="portlet-form-input-field" type="file" id="${id}" name="file">
      </p>
      <p><button class="portlet-form-button">Upload</button></p>
    </form>`);
    if (!file) return;
    response.write(html`<p>
      <a href="${response.createResourceURL().setResourceID("download")}" download>Download ${file.name}</a>
      <span class="portlet-font-dim">${file.data.length} bytes</span>
    </p>`);
  }

  override processAction(request: ActionRequest, response: ActionResponse): void {
    const part = request.getPart("file");
    if (!part) return response.setRenderParameter("problem", "none");
    if (part.getSize() > MAX_KILOBYTES * 1024) return response.setRenderParameter("problem", "large");
    request.getPortletSession().setAttribute("file", { name: part.getSubmittedFileName() || "file", data: part.data });
  }

  override serveResource(request: ResourceRequest, response: ResourceResponse): void {
    const file = request.getPortletSession().getAttribute<KeptFile>("file");
    if (!file) return response.setStatus(404);
    // Always an attachment of no particular type: an uploaded page must never run as part of the portal.
    const name = encodeURIComponent(file.name).replace(/['()*]/g, (c) => `%${c.charCodeAt(0).toString(16)}`);
    response.setContentType("application/octet-stream");
    response.setProperty("Content-Disposition", `attachment; filename*=UTF-8''${name}`);
    response.write(file.data);
  }
}
