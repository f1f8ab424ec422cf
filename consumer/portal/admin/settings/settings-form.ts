// /admin/settings: the portal's title, logo and embedding origins, and the way to an export or an import.
import { html, type Html } from "../../../../src/text/html.js";
import {
  DEFAULT_TITLE,
  LOGO_KILOBYTES,
  logoFromFile,
  recordedSettings,
  siteSettings,
  type CurrentSettings,
  type SiteSettings,
  type WrittenSettings,
} from "../../site/index.js";
import { checkbox, formErrors, Form, input, textarea, type Screen } from "../../ui/index.js";
import type { AdminSite } from "../lookup/index.js";
import { fileBadge, revisionOf, showAdminScreen, staleGuard, type FormValues } from "../widgets/index.js";

export const SETTINGS_PATH = "/admin/settings";

function valuesOf({ title, embeddingOrigins }: WrittenSettings): FormValues {
  return { title, embeddingOrigins: (embeddingOrigins as string[] | undefined)?.join("\n") };
}

/** What is stored under a key that the configuration file sets stays, for when the file lets go of it. */
function read(form: Form, { stored, managed }: CurrentSettings): SiteSettings | undefined {
  const file = Buffer.from(form.get("logo"), "base64");
  const typed = {
    title: form.optional("title"),
    logo: file.length ? logoFromFile(file) : form.has("removeLogo") ? undefined : stored.logo,
    embeddingOrigins: form
      .optional("embeddingOrigins")
      ?.split(/[\s,]+/)
      .filter(Boolean),
  };
  const kept = Object.fromEntries(managed.map((key) => [key, stored[key]]));
  return form.check(siteSettings, { ...typed, ...kept }, (path) => path.split(".")[0]);
}

function fields(screen: Screen, form: Form, settings: CurrentSettings): Html {
  const { text, viewer } = screen;
  const field = (key: keyof SiteSettings, value: unknown, control: Html): Html =>
    settings.managed.includes(key)
      ? html`<div class="field"><p class="managed-label">${text(`settings.${key}`)} ${fileBadge(screen)}</p><p class="managed-value">${value}</p></div>`
      : control;
  const logo = html`<img class="logo-preview" src="${screen.url(viewer.theme.assets.path("logo"))}" alt="${text("settings.logoNow")}">`;
  const upload = {
    type: "file",
    hint: text("settings.logoHint", { most: LOGO_KILOBYTES }),
    attributes: html`accept=".svg,.png,.jpg,.jpeg,.gif,.webp"`,
  } as const;
  const title = {
    hint: text("settings.titleHint"),
    attributes: html`placeholder="${DEFAULT_TITLE}" autocomplete="off"`,
  };
  const origins = { hint: text("settings.embeddingOriginsHint") };
  return html`${field("title", settings.title, input(form, "title", text("settings.title"), title))}
${field("logo", logo, html`<div class="logo-field">${input(form, "logo", text("settings.logo"), upload)}${logo}</div>${settings.logo && checkbox(form, "removeLogo", text("settings.logoRemove"))}`)}
${field("embeddingOrigins", settings.embeddingOrigins.join("\n") || text("admin.nothing"), textarea(form, "embeddingOrigins", text("settings.embeddingOrigins"), origins))}`;
}

/** `posted` says which of the screen's three forms came back with an error, if one did. */
export async function showSettings(
  screen: Screen,
  site: AdminSite,
  posted?: "settings" | "export" | "import",
): Promise<void> {
  const { text } = screen;
  const { settings } = site.snapshot;
  const formOf = (name: typeof posted, values: FormValues = {}): Form =>
    name === posted ? screen.form : new Form(text, values);
  const [own, exporting, importing] = [
    formOf("settings", valuesOf(settings.stored)),
    formOf("export", { defaults: true }),
    formOf("import"),
  ];
  // A browser cannot be given its file back, so saving again would quietly go without it.
  if (own.get("logo") && !own.errors.has("logo")) own.errors.set("logo", text("settings.logoAgain"));
  const edited = {
    kind: "settings",
    subject: "",
    revision: settings.revision,
    settings: recordedSettings(settings.stored),
  } as const;
  const guard = await staleGuard(own, site.history, edited, valuesOf);
  const multipart = html`class="card form" enctype="multipart/form-data"`;
  const file = { type: "file", attributes: html`required accept=".json,.yaml,.yml"` } as const;
  const portal = html`<h2>${text("settings.site")}</h2>${guard}${fields(screen, own, settings)}
${settings.managed.length > 0 && html`<p class="field-hint">${text("admin.managed")}: ${text("admin.managedRefusal")}</p>`}
${settings.managed.length < 3 && html`<div class="button-row"><button class="button primary">${text("form.save")}</button></div>`}`;
  const download = html`<h2>${text("transfer.export")}</h2>${formErrors(exporting)}<p class="muted">${text("transfer.exportHint")}</p>
${checkbox(exporting, "defaults", text("transfer.defaults"))}<div class="button-row"><button>${text("transfer.download")}</button></div>`;
  const upload = html`<h2>${text("transfer.import")}</h2>${formErrors(importing)}<p class="muted">${text("transfer.importHint")}</p>
${input(importing, "file", text("transfer.file"), file)}<div class="button-row"><button>${text("transfer.check")}</button></div>`;
  showAdminScreen(
    screen,
    { section: "settings", title: text("admin.settings") },
    html`<div class="split">${screen.post(SETTINGS_PATH, portal, multipart)}
<div>${screen.post(`${SETTINGS_PATH}/export`, download, html`class="card form"`)}${screen.post(`${SETTINGS_PATH}/import`, upload, multipart)}</div></div>`,
  );
}

export async function editSettings(screen: Screen, site: AdminSite): Promise<void> {
  const { form } = screen;
  if (!screen.posted) return showSettings(screen, site);
  const saved = await form.attempt(async () => {
    const settings = read(form, site.snapshot.settings);
    if (settings) await site.change((writer) => writer.saveSettings(settings, revisionOf(form)));
  });
  if (saved) screen.goTo(SETTINGS_PATH, "saved");
  else await showSettings(screen, site, "settings");
}
