// /personal/<page>/<window>: a visitor's own titles for a window, and the way back to its defaults.
import { isHostWindow, type PageEngine, type Titles, type WindowTitles } from "../../page/index.js";
import { readForm, redirect } from "../http/index.js";
import { PortalError } from "../text/index.js";
import { sendScreen, type Viewer } from "../ui/index.js";
import { findPage } from "./find-page.js";
import { keepFocus } from "./focus.js";
import { personalForm, type StaleTitles } from "./views/index.js";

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

  const show = (titles: WindowTitles, stale?: StaleTitles): void => {
    const title = text("personal.heading", { title: titles.title || id });
    const content = personalForm(viewer, visit, title, stale?.stored ?? titles.personal, limits.titleLength, stale);
    sendScreen(viewer, { title, page, width: "narrow", content, status: stale ? 409 : 200 });
  };
  if (request.method !== "POST") return show(await visit.titlesOf(id));
  const form = await readForm(request, limits.ownFormBytes);
  visit.checkToken(form.get("token"));
  if (form.has("reset")) await visit.reset(id);
  else {
    const [typed, original] = ["", "was."].map((prefix) => ({
      title: form.get(`${prefix}title`) ?? "",
      shortTitle: form.get(`${prefix}shortTitle`) ?? "",
    })) as [Titles, Titles];
    // A program need not say what it started from: the titles are its visitor's own, and guard nothing.
    const stored = await visit.setTitles(id, typed, form.has("was.title") ? original : undefined);
    if (stored) return show(await visit.titlesOf(id), { original, typed, stored });
  }
  keepFocus(viewer, visit, id);
  redirect(response, visit.url);
}
