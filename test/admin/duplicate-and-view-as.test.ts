// Duplicating a page, and seeing one as someone else would.
import { token } from "../portal/setup.js";
import { fault, scriptedProducer } from "../support/scripted-producer.js";
import { columnsIn, makePage, register, runPortal } from "./setup.js";

const getMarkup = ({ portletContext }) =>
  `<p>I am ${portletContext.portletHandle}.</p><a href="${token("blockingAction")}">Keep</a><a href="${token("render", "&amp;wsrp-navigationalState=2")}">Next</a>`;
const performBlockingInteraction = () => ({ updateResponse: { portletContext: { portletHandle: "kept" } } });

describe("a duplicate", () => {
  async function start() {
    const producer = await scriptedProducer({
      handlers: {
        getMarkup,
        performBlockingInteraction,
        exportPortlets: () => ({ exportedPortlet: [{ portletHandle: "kept", exportData: Buffer.from("x") }] }),
        importPortlets: () => ({
          importedPortlets: [{ importID: "defaults", newPortletContext: { portletHandle: "copied" } }],
        }),
      },
    });
    const portal = await runPortal();
    await register(await portal.as("administrator"), producer);
    const designer = await portal.as("designer");
    const editor = await makePage(designer, "Team", ["a", "b"], { audience: "roles", roles: "staff" });
    await makePage(designer, "Last");
    await (await editor.follow("Edit defaults: a")).follow("Keep");
    return { producer, portal, designer, form: await editor.follow("Duplicate") };
  }

  test("has the windows, the access rules and defaults of its own, and stands next to its original", async () => {
    const { portal, form } = await start();
    expect((await form.press("Duplicate", { name: "team" })).text).toContain("The name team is taken");
    const copy = await form.press("Duplicate");
    expect([copy.path, columnsIn(copy)]).toEqual(["/admin/pages/copy-of-team", [["a", "b"], []]]);
    const staff = await portal.as("staff");
    const shown = await staff.get("/pages/copy-of-team");
    expect(shown.text).toContain("I am copied.");
    expect(shown.all("a").join()).toContain("Team,Copy of Team,Last");
    expect((await staff.get("/pages/team")).text).toContain("I am kept.");
    expect((await (await portal.as("user")).get("/pages/copy-of-team")).status).toBe(403);
  });

  test("is not made if the producer cannot copy the defaults", async () => {
    const { producer, designer, form } = await start();
    producer.handlers.importPortlets = fault("OperationFailed", "an internal name");
    const { text } = await form.press("Duplicate");
    expect(text).toContain("No copy was made, because the producer could not copy the defaults of a.");
    expect((await designer.get("/admin/pages/copy-of-team")).status).toBe(404);
  });
});

describe("viewing as someone else", () => {
  const ROLE = "R&D / 研究";
  const as = (role, page) => `/admin/view-as/role-${Buffer.from(role).toString("base64url")}/${page}`;
  let producer, portal, designer;
  beforeAll(async () => {
    producer = await scriptedProducer({ handlers: { getMarkup, performBlockingInteraction } });
    const settings = { wsdl: producer.wsdl, userCategories: { [ROLE]: "research", designer: "design" } };
    const window = (id, roles, name = "p") => ({ id, producer: name, portlet: id, roles });
    portal = await runPortal({
      producers: [
        { name: "p", ...settings },
        { name: "boxed", ...settings, isolation: "sandbox" },
      ],
      pages: [
        { name: "home", public: true, columns: [[window("a"), window("b", [ROLE]), window("c", ["designer"])]] },
        { name: "lab", title: "The lab", roles: [ROLE], columns: [[window("a", undefined, "boxed")]] },
        { name: "studio", title: "The studio", roles: ["designer"] },
      ],
    });
    designer = await portal.as("designer");
    await (await designer.get("/pages/home/a.smaximized")).follow("Keep");
  });
  beforeEach(() => void (producer.calls.length = 0));
  const windowsIn = ({ text }) => [...text.matchAll(/I am (\w+)\./g)].map(([, handle]) => handle).sort();

  test("shows their menus and windows, with nobody's preferences", async () => {
    const stranger = await (await designer.get("/admin/pages/home")).follow("View as…");
    expect([windowsIn(stranger), stranger.html.includes("The studio")]).toEqual([["a"], false]);
    const member = await stranger.follow(`The role ${ROLE}`);
    expect([windowsIn(member), member.html.includes("The studio")]).toEqual([["a", "b"], false]);
    expect(windowsIn(await member.follow("Next"))).toEqual(["a", "b"]);
    expect((await member.follow("The lab")).path).toBe(as(ROLE, "lab"));
    expect((await designer.get("/admin/view-as/stranger/lab")).text).toContain("They are asked to sign in");
    expect((await designer.get("/admin/view-as/signed-in/lab")).text).toContain("They are refused");
    expect((await designer.get("/admin/view-as/role-/home")).status).toBe(404);
    const own = await designer.get("/pages/home");
    expect([windowsIn(own), own.html.includes("The lab")]).toEqual([["c", "kept"], false]);
  });

  test("tells producers of no role that the designer lacks, and opens nothing else to them", async () => {
    await designer.get(as(ROLE, "home"));
    expect(producer.requests("getMarkup").map(({ userContext }) => userContext)).toEqual(
      Array(2).fill({ userContextKey: "designer" }),
    );
    expect((await designer.get("/pages/lab")).status).toBe(403);
    expect((await (await portal.as("user")).get(as(ROLE, "home"))).status).toBe(403);
  });

  test("carries out no action, in a sandboxed frame either", async () => {
    expect((await (await designer.get(as(ROLE, "home"))).follow("Keep")).status).toBe(403);
    const { html } = await designer.get(as(ROLE, "lab"));
    const [keep, next] = [...html.matchAll(/a href=&quot;(http[^&]+)&quot;/g)].map(([, url]) => url);
    expect((await portal.stranger().get(next)).html).toContain("I am a.");
    expect((await portal.stranger().get(keep)).html).toContain("only a view of the page");
    expect(producer.callsTo("performBlockingInteraction")).toEqual([]);
  });
});
