// What a visitor does with the shop in any portal. Each product's file scripts a consumer from that product's source.
import { packagePath } from "../../../src/package-files.js";
import { startLab } from "../../producer/lab.js";

export async function startShop(settings) {
  const applications = [packagePath("test/interop/scripted-consumers/shop")];
  const shop = await startLab({ applications, registration: { mode: "required" }, ...settings });
  return { ...shop, wsdl: `${shop.url}/portlets?WSDL` };
}

/** A token's parameters, still encoded and without `wsrp-`. */
export function rawParameters(token) {
  const pairs = /^wsrp_rewrite\?([^\s/]+)\/wsrp_rewrite$/.exec(token)[1].split(/&amp;|&/);
  return Object.fromEntries(pairs.map((pair) => pair.slice("wsrp-".length).split("=")).filter(([, value]) => value));
}

/** A product gives `readLink(token)`, `markup()`, `follow(link)`, `act(link, form)` and `resource(link)`. */
export class ScriptedWindow {
  mode = "wsrp:view";

  /** Renders the window, and resolves to the facts that it shows. */
  async view() {
    this.shown = await this.markup();
    return Object.fromEntries([...this.shown.matchAll(/<dd id="(\w+)">(.*?)</g)].map(([, name, text]) => [name, text]));
  }

  link(label) {
    return this.readLink(new RegExp(`href="([^"]*)">${label}<`).exec(this.shown)[1]);
  }

  click(label) {
    this.follow(this.link(label));
    return this.view();
  }

  /** Resolves to the facts that the window then shows, or to where the browser is sent. */
  async submit(label, form = {}) {
    return (await this.act(this.link(label), form)) ?? this.view();
  }

  async download(label) {
    const link = this.link(label);
    if (link.urlType !== "resource") throw new Error(`${label} was taken for a ${link.urlType} URL`);
    return link.url ? (await fetch(link.url)).text() : this.resource(link);
  }
}

/** What 1.0 and 2.0 have in common. Both windows are one visitor's. */
export async function browseShop(shop, cart, other) {
  await cart.view();
  expect(await cart.click("Next")).toMatchObject({ page: "2" });
  expect(await cart.click("Home")).toMatchObject({ page: "" });
  expect(await cart.download("Script")).toContain("shopRenderer");

  expect(await cart.submit("Save", { item: "Zoë 😀" })).toMatchObject({ did: "save", item: "Zoë 😀" });
  expect(await other.view()).toMatchObject({ item: "Zoë 😀" });
  expect(await cart.submit("Send")).toMatchObject({ did: "" });
  expect(await cart.submit("Send", { go: "https://example.com/" })).toBe("https://example.com/");

  expect(await cart.click("Edit")).toMatchObject({ mode: "edit" });
  await cart.submit("Save", { name: "Ada" });
  expect(await cart.submit("Save", { colour: "red" })).toMatchObject({ name: "Ada", colour: "red" });
  expect(await other.view()).toMatchObject({ name: "" });

  shop.clock.advance(3600);
  expect(await cart.view()).toMatchObject({ item: "" });
  await cart.submit("Save", { item: "Tea" });
  expect(await other.view()).toMatchObject({ item: "Tea" });
}

/** What 2.0 adds, between two windows of the branch portlet. */
export async function browseBranches(first, second) {
  await Promise.all([first.view(), second.view()]);
  for (const label of ["Report", "Archive"]) expect(await first.download(label)).toBe("a/b c;2024;Zoë €");
  expect(await first.click("City")).toMatchObject({ city: "New York" });
  await first.submit("Send", { ping: "pong" });
  expect(await second.view()).toMatchObject({ city: "New York", heard: "pong" });
}
