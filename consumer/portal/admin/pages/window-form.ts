// A window's settings, and its removal.
import { html, type Html } from "../../../../src/text/html.js";
import { isHostWindow, windowSettings } from "../../../page/index.js";
import type { PortalPage } from "../../site/index.js";
import { input, select, type Choice, type Screen } from "../../ui/index.js";
import {
  editorOf,
  findSitePage,
  findWindow,
  pageGuard,
  pagePath,
  savePage,
  storedRevision,
  undoTime,
  windowPath,
  windowTitle,
  type AdminSite,
} from "../lookup/index.js";
import {
  chosenRoles,
  facts,
  formButtons,
  roleFields,
  showAdminScreen,
  type FormValues,
  type KnownRoles,
} from "../widgets/index.js";
import { replaceWindow } from "./arrangement.js";
import { presentationNotes } from "./presentation-notes.js";
import { editText } from "./text-form.js";

const INPUTS = ["title", "shortTitle", "timeoutSeconds", "timeoutMessage"] as const;
const CHOICES = {
  isolation: { auto: "choice.frameIfNeeded", none: "choice.inline", frame: "choice.frame" },
  updates: { auto: "choice.pageIfNeeded", window: "choice.window", page: "choice.page" },
} as const;
const FIELDS = [...INPUTS, "isolation", "updates"] as const;

function choiceField({ form, text }: Screen, name: keyof typeof CHOICES): Html {
  const choices = Object.entries(CHOICES[name]).map(([value, key]): Choice => [value, text(key)]);
  return select(form, name, text(`producerField.${name}`), [["", text("choice.asProducer")], ...choices], {
    hint: text(`windowHint.${name}`),
  });
}

function valuesOf({ columns }: PortalPage, id: string): FormValues {
  const window = columns.flat().find((one) => one.id === id);
  return { ...Object.fromEntries(FIELDS.map((name) => [name, window?.[name]])), role: window?.roles };
}

export async function editWindow(screen: Screen, site: AdminSite, knownRoles: KnownRoles): Promise<void> {
  const { text, form } = screen;
  const entry = findSitePage(screen, site);
  const { page } = entry;
  storedRevision(entry);
  const before = findWindow(screen, page);
  if (isHostWindow(before)) return editText(screen, site, knownRoles);
  if (screen.posted) {
    await knownRoles.check(form, site.snapshot);
    const roles = chosenRoles(form);
    const typed = {
      ...before,
      ...Object.fromEntries(FIELDS.map((name) => [name, form.optional(name)])),
      roles: roles.length ? roles : undefined,
    };
    const window = form.check(windowSettings, typed, (path) => FIELDS.find((name) => name === path));
    if (window && (await form.attempt(() => savePage(screen, site, entry, replaceWindow(page, window.id, window))))) {
      return screen.goTo(pagePath(page), "saved");
    }
  } else form.fill(valuesOf(page, before.id));
  const guard = await pageGuard(screen, site, entry, (version) => valuesOf(version, before.id));

  const controls = INPUTS.map((name) =>
    input(form, name, text(`windowField.${name}`), {
      hint: text(`windowHint.${name}`),
      type: name === "timeoutSeconds" ? "number" : "text",
    }),
  );
  const content = html`${guard}
${facts([
  [text("pages.windowId"), html`<code>${before.id}</code>`],
  [text("pages.portlet"), html`${before.producer} · <code>${before.portlet}</code>`],
])}
${controls}${choiceField(screen, "isolation")}${choiceField(screen, "updates")}
<div class="field">${presentationNotes(screen, site, page, before)}</div>
${roleFields(form, await knownRoles.list(site.snapshot), text("pages.windowRolesHint"))}${formButtons(screen, "form.save", pagePath(page))}`;
  showAdminScreen(
    screen,
    {
      section: "pages",
      title: text("pages.windowSettings", { title: windowTitle(screen, site, before) }),
      parent: editorOf(page),
    },
    screen.post(windowPath(page, before), content, html`class="card form"`),
  );
}

export async function removeWindow(screen: Screen, site: AdminSite): Promise<void> {
  const { text, form } = screen;
  const entry = findSitePage(screen, site);
  const { page } = entry;
  storedRevision(entry);
  const window = findWindow(screen, page);
  if (screen.posted && (await form.attempt(() => savePage(screen, site, entry, replaceWindow(page, window.id))))) {
    return screen.goTo(pagePath(page), "windowRemoved");
  }
  const content = html`${await pageGuard(screen, site, entry)}<p>${text("pages.removeWarning", undoTime(screen, site))}</p>
${formButtons(screen, "form.remove", pagePath(page), "destructive")}`;
  showAdminScreen(
    screen,
    {
      section: "pages",
      title: text("pages.removeTitle", { title: windowTitle(screen, site, window) }),
      parent: editorOf(page),
    },
    screen.post(`${windowPath(page, window)}/remove`, content, html`class="card form"`),
  );
}
