// The markup that starts a piece of browser code in a window. It asks nothing of the portal but to rewrite a URL.
import { html, raw, type Html } from "../../text/html.js";
import { toJson } from "../../text/script-data.js";
import { BROWSER_FOLDER, type BrowserBundle } from "../loading/browser-code.js";

/**
 * A custom element learns when it enters and leaves the page, however the portal moves markup about. Each window has
 * its own URL for the same script, so scripts are told apart by their version. Styles go to the element's own root,
 * which may be a shadow root. There is no ampersand or angle bracket in it, for the sake of portals that write XHTML.
 */
const LOADER = `customElements.get("wsrp-island") || customElements.define("wsrp-island", class extends HTMLElement {
  static scripts = new Map();
  async connectedCallback() {
    if (this.started) return;
    this.started = true;
    const { src, version, json } = this.dataset, { scripts } = this.constructor;
    scripts.has(version) || scripts.set(version, new Promise(function (resolve, reject) {
      const script = document.head.appendChild(document.createElement("script"));
      script.onload = function () { resolve(script.wsrpIsland); };
      script.onerror = function () { scripts.delete(version); reject(new Error("Could not load " + src)); };
      script.src = src;
    }));
    const { start, css } = await scripts.get(version), root = this.getRootNode();
    if (document.readyState === "loading") await this.parsed();
    if (!this.isConnected) return void (this.started = false);
    if (!start) throw new Error(src + " must export a function as its default.");
    if (css) if (!root.querySelector("style[data-island='" + version + "']")) {
      const style = (root.head || root).appendChild(document.createElement("style"));
      style.dataset.island = version;
      style.textContent = css;
    }
    this.stop = await start(this, JSON.parse(json));
  }
  async parsed() {
    while (!(this.nextSibling || document.readyState !== "loading")) await new Promise(requestAnimationFrame);
  }
  async disconnectedCallback() {
    await null;
    if (this.isConnected || typeof this.stop !== "function") return;
    this.stop();
    this.stop = this.started = false;
  }
});`.replace(/\n\s*/g, " ");

export function islandMarkup(
  bundles: ReadonlyMap<string, BrowserBundle>,
  encodeURL: (path: string) => string,
  name: string,
  data: unknown,
  placeholder: unknown,
): Html {
  const bundle = bundles.get(name);
  if (!bundle) {
    const known = bundles.size ? ` There are: ${[...bundles.keys()].join(", ")}.` : "";
    throw new TypeError(
      `The island ${JSON.stringify(name)} needs the file ${BROWSER_FOLDER}/${name}.ts or .tsx.${known}`,
    );
  }
  const src = encodeURL(`${bundle.url}?v=${bundle.version}`);
  const attributes = html`data-src="${src}" data-version="${bundle.version}" data-json="${toJson(data)}"`;
  return html`<wsrp-island style="display: block" ${attributes}>${placeholder}</wsrp-island><script>${raw(LOADER)}</script>`;
}
