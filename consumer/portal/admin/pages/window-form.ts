// A window's settings, and its removal.
import { html } from "../../../../src/text/html.js";
import { windowSettings } from "../../../page/settings.js";
import { input, problems } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import type { Admin } from "../context.js";
import { facts, formButtons, show } from "../layout.js";
import { revisionField } from "../revision.js";
import { chosenRoles, knownRoles, roleFields } from "../role-fields.js";
import { replaceWindow } from "./arrangement.js";
import {
  editorOf,
  findPage,
  findWindow,
  pagePath,
  savePage,
  storedRevision,
  windowPath,
  windowTitle,
} from "./site-page.js";

const FIELDS = ["title", "shortTitle", "timeoutSeconds", "timeoutMessage"] as const;

export async function editWindow(screen: Screen, admin: Admin): Promise<void> {
  const { text, form } = screen;
  const entry = findPage(screen, admin);
  const { page } = entry;
  const revision = storedRevision(entry);
  const before = findWindow(screen, page);
  if (screen.posted) {
    const roles = chosenRoles(form);
    const typed = {
      ...before,
      ...Object.fromEntries(FIELDS.map((name) => [name, form.optional(name)])),
      roles: roles.length ? roles : undefined,
    };
    const window = form.check(windowSettings, typed, (path) => FIELDS.find((name) => name === path));
    if (window && (await form.attempt(() => savePage(screen, admin, entry, replaceWindow(page, window.id, window))))) {
      return screen.goTo(pagePath(page), "saved");
    }
  } else form.fill({ ...Object.fromEntries(FIELDS.map((name) => [name, before[name]])), role: before.roles });

  const controls = FIELDS.map((name) =>
    input(form, name, text(`windowField.${name}`), {
      hint: text(`windowHint.${name}`),
      type: name === "timeoutSeconds" ? "number" : "text",
    }),
  );
  const content = html`${problems(form)}${revisionField(form, revision)}
${facts([
  [text("pages.windowId"), html`<code>${before.id}</code>`],
  [text("pages.portlet"), html`${before.producer} · <code>${before.portlet}</code>`],
])}
${controls}${roleFields(form, await knownRoles(screen, admin), text("pages.windowRolesHint"))}${formButtons(screen, "form.save", pagePath(page))}`;
  show(
    screen,
    {
      section: "pages",
      title: text("pages.windowSettings", { title: windowTitle(screen, admin, before) }),
      parent: editorOf(page),
    },
    screen.post(windowPath(page, before), content, html`class="card form"`),
  );
}

export async function removeWindow(screen: Screen, admin: Admin): Promise<void> {
  const { text, form } = screen;
  const entry = findPage(screen, admin);
  const { page, key } = entry;
  const revision = storedRevision(entry);
  const window = findWindow(screen, page);
  if (screen.posted && (await form.attempt(() => savePage(screen, admin, entry, replaceWindow(page, window.id))))) {
    await admin.engine.forgetWindow(key, window.id);
    return screen.goTo(pagePath(page), "windowRemoved");
  }
  const content = html`${problems(form)}${revisionField(form, revision)}<p>${text("pages.removeWarning")}</p>
${formButtons(screen, "form.remove", pagePath(page), "destructive")}`;
  show(
    screen,
    {
      section: "pages",
      title: text("pages.removeTitle", { title: windowTitle(screen, admin, window) }),
      parent: editorOf(page),
    },
    screen.post(`${windowPath(page, window)}/remove`, content, html`class="card form"`),
  );
}
