// Every route, as a stranger and as each role.
import { adminRoutes } from "../../consumer/portal/admin/routes.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { makePage, register, runPortal } from "./setup.js";

/** Written out here, so that moving a route to a lower role fails a test. */
const FOR_ADMINISTRATORS = /^\/(register|producers|health|people|settings)/;
const token = (type, more = "") => `wsrp_rewrite?wsrp-urlType=${type}${more}/wsrp_rewrite`;

let portal, producer, people, routes;
const siteRevision = async () =>
  (await portal.store.db.selectFrom("portal_site").selectAll().executeTakeFirst()).revision;
const tokenOf = async (user) => (await user.get("/account")).form("Sign out").values.get("token");

beforeAll(async () => {
  const links = `<a href="${token("blockingAction")}">Act</a><a href="${token("resource", "&amp;wsrp-resourceID=r&amp;wsrp-preferOperation=true")}">Fetch</a>`;
  producer = await scriptedProducer({
    handlers: {
      getMarkup: ({ portletContext }) => `<p>Markup of ${portletContext.portletHandle}</p>${links}`,
      getResource: () => ({ resourceContext: { mimeType: "text/plain", itemString: "the resource" } }),
    },
  });
  portal = await runPortal();
  people = { stranger: portal.stranger() };
  for (const role of ["user", "staff", "designer", "administrator"]) people[role] = await portal.as(role);
  await register(people.administrator, producer);
  await makePage(people.designer, "Home", ["a"]);
  const changes = portal.store.db.selectFrom("portal_history").select("id").where("kind", "=", "page");
  const values = {
    entry: (await changes.where("action", "=", "changed").executeTakeFirst()).id,
    page: "home",
    window: "a",
    who: "stranger",
    name: "hr",
    id: people.user.id,
    choice: Buffer.from("producer=hr&portlet=a").toString("base64url"),
  };
  routes = Object.values(adminRoutes({}))
    .flatMap(Object.entries)
    .flatMap(([pattern, { get, post, portletUrls }]) => {
      const path = `/admin${pattern.replace(/:(\w+)/g, (_, name) => values[name])}?producer=hr&portlet=a`;
      const methods = [(get || portletUrls) && "GET", (post || portletUrls) && "POST"].filter(Boolean);
      return methods.map((method) => ({
        method,
        path,
        own: !portletUrls,
        restricted: FOR_ADMINISTRATORS.test(pattern),
      }));
    });
});

test.each(["stranger", "user", "staff", "designer", "administrator"])(
  "each administration route, as %s",
  async (role) => {
    const user = people[role];
    const own = role === "stranger" ? "" : await tokenOf(user);
    const before = await siteRevision();
    expect(routes.length).toBeGreaterThan(45);
    for (const { method, path, restricted } of routes) {
      const allowed = role === "administrator" || (role === "designer" && !restricted);
      if (allowed && method === "POST") continue;
      const shown = await user.get(
        path,
        method === "POST" ? { method, body: new URLSearchParams({ token: own }) } : {},
      );
      const outcome = shown.path === "/sign-in" ? "sign in" : shown.status;
      const expected = allowed ? 200 : role !== "stranger" ? 403 : method === "GET" ? "sign in" : 401;
      expect([method, path, outcome]).toEqual([method, path, expected]);
    }
    expect(await siteRevision()).toBe(before);
  },
);

test("another case or a closing slash does not pass a guard", async () => {
  for (const path of ["/ADMIN/people", "/admin/PEOPLE/", "/admin//people"])
    expect((await people.designer.get(path)).status).toBe(403);
});

test("no form is taken without its sender's token, or from another site", async () => {
  const { administrator, designer } = people;
  const [own, others] = [await tokenOf(administrator), await tokenOf(designer)];
  const paths = [
    ...routes.filter(({ method, own }) => method === "POST" && own).map(({ path }) => path),
    "/sign-in",
    "/sign-out",
    "/set-up",
    "/account",
  ];
  const before = await siteRevision();
  for (const path of paths) {
    for (const [token, site] of [
      ["", "same-origin"],
      [others, "same-origin"],
      [own, "cross-site"],
      [own, "same-site"],
    ]) {
      const shown = await administrator.get(path, {
        method: "POST",
        body: new URLSearchParams({ token }),
        headers: { "sec-fetch-site": site },
      });
      expect([path, shown.status, shown.text]).toEqual([path, 403, expect.stringContaining("comes from another site")]);
    }
  }
  const { values } = (await portal.stranger().get("/sign-in")).form("Sign in");
  expect((await portal.stranger().get("/sign-in", { method: "POST", body: values })).text).toContain(
    "comes from another site",
  );
  expect(await siteRevision()).toBe(before);
});

test("a form past its limit is refused", async () => {
  const shown = await (
    await people.designer.get("/admin/new-page")
  ).press("Create the page", { title: "x".repeat(513 * 1024) });
  expect(shown.status).toBe(413);
});

test.each(["page", "window"])(
  "a role on a %s guards its markup, actions and resources, from the moment it is set",
  async (kind) => {
    const { designer, user, staff, stranger } = people;
    const editor = await makePage(designer, kind, ["b"], { audience: "everyone" });
    const before = new Map();
    for (const person of [stranger, user, staff]) before.set(person, await person.get(`/pages/${kind}`));
    const form = await editor.follow(kind === "page" ? "Page settings" : "Settings: b");
    await form.press("Save", { audience: "roles", roles: "staff" });

    producer.calls.length = 0;
    for (const person of [stranger, user]) {
      expect((await person.get(`/pages/${kind}`)).text).not.toContain("Markup of");
      for (const link of ["Act", "Fetch"]) {
        const shown = await before.get(person).follow(link);
        expect(shown.path === "/sign-in" ? 401 : shown.status).toBe(person === user ? 403 : 401);
      }
    }
    expect(producer.calls).toEqual([]);
    expect((await before.get(staff).follow("Act")).text).toContain("Markup of b");
    expect(producer.requests("performBlockingInteraction")).toHaveLength(1);
    expect((await before.get(staff).follow("Fetch")).html).toBe("the resource");
  },
);

test("a producer gets the categories and profile fields that the administrator allows, and no others", async () => {
  const user = await portal.as("user-a", ["staff"], { given: "A", family: "B", email: "a@example.test" });
  const context = async () => (await user.get("/pages/home")) && producer.requests("getMarkup").at(-1).userContext;
  expect(await context()).toEqual({ userContextKey: "user-a" });
  const form = await people.administrator.get("/admin/producers/hr/edit");
  await form.press("Save", {
    "categories:staff": "full, paid",
    "categories:designer": "editor",
    profileFields: ["name/given", "businessInfo/online/email"],
  });
  expect(await context()).toEqual({
    userContextKey: "user-a",
    userCategories: ["full", "paid"],
    profile: { name: { given: "A" }, businessInfo: { online: { email: "a@example.test" } } },
  });
});
