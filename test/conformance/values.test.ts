// What sessions and events keep of a value, and how a portlet's author hears of the rest.
import {
  causeOf,
  createHost,
  descriptorOf,
  folderOf,
  mapOf,
  moduleOf,
  PORTLET_FILE,
} from "../container/applications.js";
import { writeFiles } from "../support/folders.js";

const MODEL = `export class Cart { items = new Set(); self = this; getId() { return "ID"; } }
export class Totals extends Map { unit = "kg"; describe() { return this.get("a") + this.unit; } }
export class Hidden { #id = 1; getId() { return this.#id; } }
export class Bean { id = 1; }`;

const portletWith = (model) =>
  moduleOf(`import { Bean, Cart, Hidden, Totals } from "./${model}.js";
const values = { bean: new Bean(), cart: Object.assign(new Cart(), { self: 0 }), hidden: [new Hidden()], url: { at: new URL("http://a/") }, local: (() => new (class Local { m() {} })())(), map: new Map([["a", new Set([1])]]), date: new Date(0) };
export default class P extends GenericPortlet {
  processAction(q, r) {
    if (q.getParameter("session")) return q.getPortletSession().setAttribute("v", values[q.getParameter("session")]);
    if (q.getParameter("event")) return r.setEvent("e", values[q.getParameter("event")]);
    const cart = new Cart();
    cart.items.add(new Totals([["a", 2]]));
    q.getPortletSession().setAttribute("cart", cart);
  }
  doView(q, r) {
    const cart = q.getPortletSession().getAttribute("cart");
    r.write([cart.getId?.(), cart.self === cart, [...cart.items][0].describe()].join());
  }
  serveResource(q, r) { r.getWriter(); r.getPortletOutputStream(); q.getParameter(null); }
}`);

const filesWith = (model, source = MODEL) => ({
  "WEB-INF/portlet.xml": descriptorOf(),
  [PORTLET_FILE]: portletWith(model),
  [`WEB-INF/classes/${model}.ts`]: source,
});

async function deployed(options) {
  const host = createHost(options);
  host.folder = folderOf(filesWith("model"));
  await host.container.deploy(host.folder);
  host.set = (parameters) => host.action({ parameters: mapOf(parameters) });
  host.warnings = () => host.entries.filter(({ level }) => level === "warn").map(({ msg }) => msg);
  return host;
}

let production, authoring;
beforeAll(async () => ([production, authoring] = await Promise.all([deployed(), deployed({ authoring: true })])));

test("an instance finds its class in another container, and in a later version that has moved it", async () => {
  const host = await deployed();
  await production.action();
  host.session = production.session;
  expect(await host.render()).toMatchObject({ markup: "ID,true,2kg", session: undefined });
  writeFiles(host.folder, filesWith("moved", MODEL.replace("ID", "new")));
  await host.container.deploy(host.folder);
  expect(await host.markup()).toBe("new,true,2kg");
  writeFiles(
    host.folder,
    filesWith("moved", `${MODEL.replace("export class Cart", "class Basket")}export { Basket as Cart };`),
  );
  await host.container.deploy(host.folder);
  expect(await host.markup()).toBe(",true,2kg");
  expect(host.warnings()).toEqual([expect.stringContaining("WEB-INF/classes/model.ts#Cart is not loaded")]);
});

test.each([
  [{ session: "hidden" }, 6, "Hidden has #private members"],
  [{ session: "local" }, 6, "Local is not a named class at the top level"],
  [{ event: "cart" }, 7, "an instance of Cart arrives without its methods"],
  [{ event: "map" }, 7, "a Map arrives as a plain object"],
])("%j is an error for an author, and one warning in production", async (parameters, line, text) => {
  await expect(authoring.set(parameters)).rejects.toMatchObject({
    location: { file: PORTLET_FILE, line },
    cause: { message: expect.stringContaining(text) },
  });
  await production.set(parameters);
  await production.set(parameters);
  expect(production.warnings().filter((warning) => warning.includes(text))).toEqual([
    expect.stringContaining(`${PORTLET_FILE}:${line}: `),
  ]);
});

test("an event loses no data of a Map, and a bean or a Date is no error", async () => {
  expect((await production.set({ event: "map" })).events[0].value).toEqual({ a: [1] });
  expect((await authoring.set({ event: "bean" })).events[0].value).toEqual({ id: 1 });
  await authoring.set({ event: "date" });
  expect(authoring.warnings().at(-1)).toContain("a Date arrives as a string");
  expect(await causeOf(authoring.set({ session: "url" }))).toMatch(/^TypeError: The session attribute "v"/);
});

test("what Java refuses passes, and only authors are warned", async () => {
  await Promise.all([production.resource(), authoring.resource()]);
  const ofJava = (host) => host.warnings().filter((warning) => warning.includes("Java"));
  expect(ofJava(production)).toEqual([]);
  expect(ofJava(authoring)).toEqual([
    `${PORTLET_FILE}:16: A Java container would refuse getPortletOutputStream() after getWriter().`,
    `${PORTLET_FILE}:16: A Java container would refuse a name that is null.`,
  ]);
});

test("a 3.0 descriptor may name a public parameter that it does not declare", async () => {
  const xml = descriptorOf({ portlet: "<supported-public-render-parameter>p</supported-public-render-parameter>" });
  const deploy = (version) =>
    createHost().container.deploy(
      folderOf({ ...filesWith("model"), "WEB-INF/portlet.xml": xml.replace('"2.0"', `"${version}"`) }),
    );
  expect((await deploy("3.0")).warnings).toEqual([expect.stringContaining('identifier "p", so it stays private')]);
  await expect(deploy("2.0")).rejects.toThrow('identifier "p"');
});
