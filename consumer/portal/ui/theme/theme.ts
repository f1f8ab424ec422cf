// Gathers the theme: our stylesheets and scripts, and the operator's stylesheet and logo.
import { readFileSync, statSync } from "node:fs";
import { extname, resolve } from "node:path";
import { packagePath } from "../../../../src/package-files.js";
import { decodeText } from "../../../../src/text/decode.js";
import { codeOf, messageOf, UserError } from "../../../../src/user-error.js";
import { Assets, CSS, SCRIPT } from "../../http/index.js";
import { DEFAULT_TITLE, readLogo, type CurrentSettings } from "../../site/index.js";
import type { ColorScheme, ThemeSettings } from "./settings.js";

const SHEETS = [
  "tokens",
  "elements",
  "frame",
  "menu",
  "navigation",
  "page",
  "window",
  "icons",
  "portlet-classes",
  "markdown",
];
/** What a published window needs. The host page's own elements are left as they are. */
const PUBLISHED_SHEETS = ["menu", "window", "icons", "portlet-classes", "markdown"];
const SCRIPTS = ["portal.js", "frame.js", "portlet-source.js"];

const IMAGE_TYPES: Record<string, string> = {
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
};

const ownFile = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");
const sheets = (names: string[]): string => names.map((name) => ownFile(`${name}.css`)).join("\n");

/** The tokens move from the root to each window, which then follows the host page's colour scheme. */
function publishedSheet(): string {
  const tokens = /:root \{[^}]*\}/.exec(ownFile("tokens.css"))![0].replace(/color-scheme:.*/, "");
  const scoped = `:where(.wsrp-published) {\n${sheets(PUBLISHED_SHEETS)}\n}`;
  return `wsrp-portlet { display: block; }\n${tokens.replace(":root", ":where(.wsrp-published > .wsrp-window)")}\n${scoped}`;
}

function operatorFile<T>(key: string, file: string, read: (bytes: Buffer) => T): T {
  try {
    return read(readFileSync(file));
  } catch (error) {
    const problem = codeOf(error) === "ENOENT" ? "there is no such file" : messageOf(error);
    throw new UserError(`theme.${key}: ${file}: ${problem}`);
  }
}

function addLogo(assets: Assets, file: string): void {
  const type = IMAGE_TYPES[extname(file).toLowerCase()];
  if (!type) throw new UserError(`theme.logo: ${file}: expected one of ${Object.keys(IMAGE_TYPES).join(", ")}`);
  assets.add(
    "logo",
    type,
    operatorFile("logo", file, (bytes) => bytes),
  );
}

export interface Theme {
  /** The portal's name. */
  title: string;
  /** For a visitor who has not chosen one. */
  colorScheme: ColorScheme;
  assets: Assets;
  /** Takes the title and the logo that are now in force. */
  follow(settings: CurrentSettings): void;
}

export function loadTheme(settings: ThemeSettings, baseFolder: string): Theme {
  const { stylesheet, logo, files, colorScheme } = settings;
  if (files && !statSync(resolve(baseFolder, files), { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`theme.files: ${resolve(baseFolder, files)}: there is no such folder`);
  }
  const assets = new Assets();
  assets.add("theme.css", CSS, sheets(SHEETS));
  assets.add("components.css", CSS, ownFile("components.css"));
  assets.add("forms.css", CSS, ownFile("forms.css"));
  assets.add("published.css", CSS, publishedSheet());
  for (const name of SCRIPTS) assets.add(name, SCRIPT, readFileSync(packagePath("dist", "browser", name)));
  if (stylesheet) assets.add("site.css", CSS, operatorFile("stylesheet", resolve(baseFolder, stylesheet), decodeText));
  if (logo) addLogo(assets, resolve(baseFolder, logo));
  const ownLogo = { type: "image/svg+xml", bytes: ownFile("logo.svg") };
  return {
    title: DEFAULT_TITLE,
    colorScheme,
    assets,
    follow({ title, logo: uploaded }) {
      this.title = title;
      const { type, bytes } = uploaded ? readLogo(uploaded) : ownLogo;
      if (!logo) assets.add("logo", type, bytes);
    },
  };
}
