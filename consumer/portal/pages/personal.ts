// /personal/<page>/<window>: a visitor's own titles for a window, and the way back to its defaults.
import { isHostWindow, type PageEngine } from "../../page/index.js";
import { readForm, redirect } from "../http/index.js";
import { PortalError } from "../text/index.js";
import { sendScreen, type Viewer } from "../ui/index.js";
import { findPage } from "./find-page.js";
import { keepFocus } from "./focus.js";
import { personalForm } from "./views/index.js";

/** `rest` is the window's id, and then the page state to which the visitor returns. */
export async function servePersonal(
  engine: PageEngine,
  limits: { ownFormBytes: number; titleLength: number },
  viewer: Viewer,
  name: string,
  rest: string,
): Promise<void> {
  const { request, response, secure, text, prefix } = viewer;
  const [, id = "", path = ""] = /^\/([^/?]*)([^?]*)/.exec(rest) ?? [];
  const page = findPage(viewer, name);
  const base = `${prefix}/pages/${page.name}`;
  const visit = await engine.open(request, response, { page, base, path, secure, user: viewer.person });
  if (!visit.windows.some((window) => window.id === id && !isHostWindow(window)))
    throw new PortalError("problem.noWindow", { status: 404, values: { id } });

  if (request.method !== "POST") {
    const titles = await visit.titlesOf(id);
    const title = text("personal.heading", { title: titles.title || id });
    const content = personalForm(viewer, visit, title, titles.personal, limits.titleLength);
    return sendScreen(viewer, { title, page, width: "narrow", content });
  }
  const form = await readForm(request, limits.ownFormBytes);
  visit.checkToken(form.get("token"));
  if (form.has("reset")) await visit.reset(id);
  else await visit.setTitles(id, { title: form.get("title") ?? "", shortTitle: form.get("shortTitle") ?? "" });
  keepFocus(viewer, visit, id);
  redirect(response, visit.url);
}
