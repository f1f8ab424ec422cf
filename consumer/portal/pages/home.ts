// The portal's root leads to the first page that the visitor may see.
import { html } from "../../../src/text/html.js";
import { redirect } from "../http/index.js";
import { sendScreen, VisibleTree, type Viewer } from "../ui/index.js";

export function serveHome(viewer: Viewer): void {
  const { response, prefix, text, person } = viewer;
  const [first] = new VisibleTree(viewer).listedBelow(undefined);
  if (first) return redirect(response, `${prefix}/pages/${first.name}`, 302);
  const links = viewer.accountLinks();
  const [href, label] = person
    ? [links.administration, text("site.administration")]
    : [links.signIn, text("site.signIn")];
  const next = href && html`<p><a class="button primary" href="${href}">${label}</a></p>`;
  const title = text("site.welcome");
  const content = html`<h1>${title}</h1><div class="empty"><p>${text("site.noPages")}</p>${next}</div>`;
  sendScreen(viewer, { title, content, width: "medium" });
}
