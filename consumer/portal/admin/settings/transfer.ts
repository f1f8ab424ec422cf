// Export and import in the browser. An import is shown first, and goes ahead only if the site is still as it was then.
import { gunzipSync, gzipSync } from "node:zlib";
import { parseSettingsFile } from "../../../../src/settings/file.js";
import { html, type Html } from "../../../../src/text/html.js";
import { UserError } from "../../../../src/user-error.js";
import type { PageEngine } from "../../../page/index.js";
import { newTwins } from "../../accounts/index.js";
import type { Tickets } from "../../http/index.js";
import {
  dryRunImport,
  exportSite,
  importSite,
  isPem,
  planImport,
  rolesIn,
  withoutServerNames,
  type ImportHost,
  type ImportPlan,
  type WantedSecret,
  type WriterLimits,
} from "../../site/index.js";
import { PortalError } from "../../text/index.js";
import { formErrors, hidden, input, textarea, type Form, type Screen } from "../../ui/index.js";
import type { AdminSite } from "../lookup/index.js";
import { formButtons, labelOf, linkButton, revisionOf, showAdminScreen, type KnownRoles } from "../widgets/index.js";
import { importPreview } from "./import-preview.js";
import { SETTINGS_PATH, showSettings } from "./settings-form.js";

/** The file, and the secrets typed so far. They travel encrypted in the form, so any instance can take the next step. */
interface Upload {
  gzipped: string;
  secrets: Record<string, string>;
}

type Limits = WriterLimits & { importBytes: number };

const fieldOf = ({ producer, path }: WantedSecret): string => `secret:${producer} ${path.join(".")}`;
const purposeOf = (screen: Screen): string => `import ${screen.require().signInId}`;

/** Like `Form.attempt`, for work that the command line shares, and whose errors are therefore in English. */
function attempt(form: Form, work: () => Promise<void>): Promise<boolean> {
  return form.attempt(() =>
    work().catch((error: unknown) => {
      if (error instanceof PortalError || !(error instanceof UserError)) throw error;
      throw new PortalError("transfer.failed", { values: { cause: error.message } });
    }),
  );
}

function secretFields(form: Form, wanted: WantedSecret[]): Html | false {
  const { text } = form;
  const controls = wanted.map((secret) => {
    const [name, label] = [fieldOf(secret), `${secret.producer} › ${labelOf(text, "producer", secret.path.join("."))}`];
    form.values.delete(name);
    const attributes = html`required autocomplete="${secret.isPem ? "off" : "new-password"}"`;
    return secret.isPem
      ? textarea(form, name, label, { attributes })
      : input(form, name, label, { type: "password", attributes });
  });
  return (
    wanted.length > 0 &&
    html`<h2>${text("transfer.secrets")}</h2><p class="muted">${text("transfer.secretsHint")}</p>${controls}`
  );
}

export class SiteTransfer {
  readonly #host: ImportHost;
  readonly #limits: Limits;
  readonly #engine: PageEngine;
  readonly #tickets: Tickets;
  readonly #roles: KnownRoles;

  constructor(host: ImportHost, limits: Limits, engine: PageEngine, tickets: Tickets, roles: KnownRoles) {
    this.#host = host;
    this.#limits = limits;
    this.#engine = engine;
    this.#tickets = tickets;
    this.#roles = roles;
  }

  async download(screen: Screen, site: AdminSite): Promise<void> {
    const { form } = screen;
    const { store, baseFolder } = this.#host;
    const sent = await attempt(form, async () => {
      const { file } = await exportSite(store, this.#engine, site.snapshot, {
        defaults: form.has("defaults"),
        withSecrets: false,
        baseFolder,
      });
      screen.viewer.response.writeHead(200, {
        "content-type": "application/json",
        "content-disposition": `attachment; filename="site-${new Date().toISOString().slice(0, 10)}.json"`,
        "cache-control": "no-store",
      });
      screen.viewer.response.end(`${JSON.stringify(file, null, 2)}\n`);
    });
    if (!sent) await showSettings(screen, site, "export");
  }

  /** Three steps, of which the second is for a file that leaves out secrets: upload, type those, and confirm. */
  async upload(screen: Screen, site: AdminSite): Promise<void> {
    const { form, text } = screen;
    const author = { ...site.author, via: "upload" } as const;
    let upload: Upload | undefined;
    let plan: ImportPlan | undefined;
    const wanted: WantedSecret[] = [];
    const checked = await attempt(form, async () => {
      upload = this.#uploadOf(screen);
      plan = await this.#plan(form, site, upload, wanted);
      if (plan) await dryRunImport(this.#host, this.#limits, author, plan);
    });
    if (!upload || (!checked && !form.errors.keys().next().value)) return showSettings(screen, site, "import");
    if (!plan)
      return this.#show(
        screen,
        upload,
        html`${secretFields(form, wanted)}${formButtons(screen, "transfer.check", SETTINGS_PATH)}`,
      );

    const confirmed = plan;
    if (form.has("revision")) {
      if (revisionOf(form) !== site.snapshot.revision) form.refuse("", text("transfer.overtaken"), 409);
      if (
        await attempt(form, () => importSite(this.#host, this.#limits, author, this.#engine, site.snapshot, confirmed))
      ) {
        await site.catchUp();
        return screen.goTo("/admin/history", "imported");
      }
    }
    const { list, changesAnything } = importPreview(text, confirmed, site.snapshot);
    const roles = rolesIn(
      confirmed.pages.map(({ page }) => page),
      confirmed.producers,
    );
    const twins = newTwins(roles, await this.#roles.list(site.snapshot));
    const buttons = changesAnything
      ? formButtons(screen, "transfer.import", SETTINGS_PATH)
      : linkButton(screen, SETTINGS_PATH, "form.back");
    this.#show(
      screen,
      upload,
      html`${twins.map((twin) => html`<p class="notice warning">${text("roles.twin", twin)}</p>`)}${hidden({ revision: site.snapshot.revision })}${list}${buttons}`,
    );
  }

  #uploadOf(screen: Screen): Upload {
    const { form } = screen;
    if (form.has("upload")) {
      const upload = this.#tickets.open<Upload>(purposeOf(screen), form.get("upload"));
      if (!upload) throw new PortalError("form.expired");
      return upload;
    }
    const file = Buffer.from(form.get("file"), "base64");
    const limit = this.#limits.importBytes;
    if (file.length > limit) throw new PortalError("transfer.tooLarge", { status: 413, values: { limit } });
    return { gzipped: gzipSync(file).toString("base64"), secrets: {} };
  }

  /** There is no plan while secrets are `wanted`. Those that were typed are added to `upload`. */
  async #plan(
    form: Form,
    { snapshot }: AdminSite,
    upload: Upload,
    wanted: WantedSecret[],
  ): Promise<ImportPlan | undefined> {
    const bytes = gunzipSync(Buffer.from(upload.gzipped, "base64"));
    // A form does not keep the name of its file. JSON starts with a brace, or with a comment such as editors allow.
    const file = await parseSettingsFile(
      bytes,
      /^[^\w#]{0,8}[{/]/.test(bytes.toString("latin1", 0, 9)) ? "site.json" : "site.yaml",
    );
    const values = withoutServerNames(file, snapshot, (secret) => {
      const name = fieldOf(secret);
      const typed = form.exact(name);
      if (typed && secret.isPem && !isPem(typed)) form.refuse(name, form.text("producers.notPem"));
      else if (typed) upload.secrets[name] = typed;
      if (!upload.secrets[name]) wanted.push(secret);
      return upload.secrets[name];
    });
    return wanted.length
      ? undefined
      : planImport({ ...file, values, folder: this.#host.baseFolder }, snapshot, this.#host.store);
  }

  #show(screen: Screen, upload: Upload, content: Html): void {
    const { text, form } = screen;
    const ticket = hidden({ upload: this.#tickets.issue(purposeOf(screen), upload) });
    showAdminScreen(
      screen,
      { section: "settings", title: text("transfer.planTitle"), parent: [SETTINGS_PATH, text("admin.settings")] },
      screen.post(`${SETTINGS_PATH}/import`, html`${formErrors(form)}${ticket}${content}`, html`class="card form"`),
    );
  }
}
