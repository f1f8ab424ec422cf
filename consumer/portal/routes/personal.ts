// /personal/<page>/<window>: a visitor's own titles for a window, and the way back to its defaults.
import { PageError } from "../../page/page-error.js";
import { readOwnForm } from "../http/own-form.js";
import { redirect } from "../http/redirect.js";
import type { Viewer } from "../viewer.js";
import { sendScreen } from "../views/document.js";
import { personalForm } from "../views/personal-form.js";
import { findPage } from "./find-page.js";

/** After the window's id comes the page's state, to which the visitor returns. */
export async function servePersonal(viewer: Viewer, name: string, rest: string): Promise<void> {
  const { portal, request, response, secure, text, prefix } = viewer;
  const [, id = "", path = ""] = /^\/([^/?]*)([^?]*)/.exec(rest) ?? [];
  const page = findPage(viewer, name);
  const base = `${prefix}/pages/${name}`;
  const visit = await portal.engine.open(request, response, { page, base, path, secure, user: viewer.person });
  if (!visit.windows.some((window) => window.id === id)) throw new PageError(404, text("problem.noWindow", { id }));

  if (request.method !== "POST") {
    const titles = await visit.titlesOf(id);
    const title = text("personal.heading", { title: titles.title || id });
    return sendScreen(viewer, { title, page, width: "narrow", content: personalForm(viewer, visit, title, titles) });
  }
  const form = await readOwnForm(viewer);
  visit.checkToken(form.get("token"));
  if (form.has("reset")) await visit.reset(id);
  else await visit.setTitles(id, { title: form.get("title") ?? "", shortTitle: form.get("shortTitle") ?? "" });
  redirect(response, visit.url);
}
