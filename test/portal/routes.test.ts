import { markup, scriptedProducer } from "../support/scripted-producer.js";
import { pagerHandlers } from "./pager.js";
import { cookieFrom, homePage, place, sectionOf, statesIn, testPortal } from "./setup.js";

const as = (id) => ({ cookie: `wsrp_test=${id}` });
const update = (request) => `wsrp-update=${encodeURIComponent(JSON.stringify(request))}`;
const navigationIn = (html) =>
  [...(/<nav.*?<\/nav>/s.exec(html)?.[0] ?? "").matchAll(/>([^<]+)<\/a>/g)].map(([, title]) => title);

describe("pages and who may see them", () => {
  let portal;
  beforeAll(async () => {
    portal = await testPortal(await scriptedProducer(), {
      pages: [
        homePage(["a"], { name: "members", title: "Members", public: false }),
        homePage(["a", place("b", { roles: ["staff"] })]),
        homePage([], { name: "staff", title: "Staff", roles: ["staff"] }),
        homePage(["a"], { name: "unlisted", navigation: false }),
      ],
    });
  });

  test("the root leads to the first page that the visitor may see", async () => {
    expect((await portal.get("/")).headers.get("location")).toBe("/pages/home");
    expect((await portal.get("/", as("user-a"))).headers.get("location")).toBe("/pages/members");
  });

  test("the navigation lists only those pages, whoever came before", async () => {
    expect(navigationIn(await portal.html("/pages/home", as("staff")))).toEqual(["Members", "Home", "Staff"]);
    expect(navigationIn(await portal.html("/pages/home", as("user-a")))).toEqual(["Members", "Home"]);
    expect(navigationIn(await portal.html())).toEqual(["Home"]);
    expect(statesIn(await portal.html("/pages/unlisted"))).toEqual({ a: "ready" });
  });

  test.each([
    ["/pages/members", undefined, 401],
    ["/pages/staff", "user-a", 403],
    ["/personal/members/a", undefined, 401],
    ["/personal/home/b", "user-a", 404],
    [`/publish/members?${update({ windows: ["a"] })}`, undefined, 401],
    [`/publish/staff?${update({ windows: [] })}`, "user-a", 403],
    ["/pages/absent", undefined, 404],
    ["/pages/home/@nonsense", undefined, 400],
    ["/pages/home?wsrp-update=%7B", undefined, 400],
    [`/pages/home?${update({ windows: "a" })}`, undefined, 400],
    [`/pages/home?${update(null)}`, undefined, 400],
    ["/frames/not-a-ticket", undefined, 410],
    ["/assets/absent.css", undefined, 404],
    ["/absent", undefined, 404],
  ])("%s as %s gives %i", async (path, id, status) => {
    expect((await portal.get(path, id && as(id))).status).toBe(status);
  });

  test("a guarded window leaves no trace for others, in a page or in a batch", async () => {
    expect(await portal.html()).not.toContain('"b"');
    const batch = (id) => portal.html(`/publish/home?${update({ windows: ["a", "b"] })}`, as(id));
    expect(await batch("user-a")).not.toContain("Markup of b");
    expect(await batch("staff")).toContain("Markup of b");
  });

  test("an empty page, and a portal with no pages, say so", async () => {
    expect(await portal.html("/pages/staff", as("staff"))).toContain("This page has no portlets yet.");
    expect(await (await testPortal(undefined, { pages: [] })).html("/")).toContain("There are no pages to show yet.");
  });

  test("documents carry security headers, and the portal's own screens allow no inline script", async () => {
    const [page, screen] = [(await portal.get("/pages/home")).headers, (await portal.get("/absent")).headers];
    for (const headers of [page, screen]) {
      expect(headers.get("x-content-type-options")).toBe("nosniff");
      expect(headers.get("referrer-policy")).toBe("same-origin");
      expect(headers.get("cache-control")).toContain("no-store");
      expect(headers.get("content-security-policy")).toContain("frame-ancestors 'self'");
    }
    expect(screen.get("content-security-policy")).toContain("default-src 'self';");
  });
});

test("titles that hold markup show as text", async () => {
  const title = `<img src=x>"'&`;
  const producer = await scriptedProducer({ handlers: { getMarkup: () => markup("fine", { preferredTitle: title }) } });
  const pages = [homePage(["a", place("b", { title, shortTitle: title })], { title, phone: "links" })];
  const portal = await testPortal(producer, { title, pages });
  for (const [path, headers] of [
    ["/pages/home"],
    ["/pages/home", { "sec-ch-ua-mobile": "?1" }],
    ["/personal/home/b"],
  ]) {
    const html = await portal.html(path, headers);
    expect(html).toContain("&lt;img src=x&gt;&quot;&#39;&amp;");
    expect(html).not.toContain("<img src=x");
  }
});

test("a title bar offers only the modes and window states that the portlet supports", async () => {
  const portlets = [
    { portletHandle: "a", modes: ["wsrp:view"], windowStates: ["wsrp:normal"] },
    {
      portletHandle: "b",
      modes: ["wsrp:view", "wsrp:edit", "wsrp:help", "urn:javax:portlet:mode:custom:about", "edit_defaults"],
    },
  ];
  const html = await (await testPortal(await scriptedProducer({ portlets }))).html();
  for (const label of ["Personalise", "Help", "About", "Minimise", "Maximise"]) {
    expect(sectionOf(html, "a")).not.toContain(label);
    expect(sectionOf(html, "b")).toContain(label);
  }
  expect(html).not.toMatch(/edit.defaults/i);
});

describe("forged requests", () => {
  test("an action from another site is refused even with the visitor's token", async () => {
    const producer = await scriptedProducer({ handlers: pagerHandlers });
    const portal = await testPortal(producer);
    const response = await portal.get("/pages/home");
    const action = /action="(\/pages[^"]+)"/.exec(await response.text())[1];
    const from = (site, url = action) => portal.get(url, { cookie: cookieFrom(response), "sec-fetch-site": site });
    expect((await from("cross-site")).status).toBe(403);
    expect((await from("cross-site", action.replace("/pages", "/publish"))).status).toBe(403);
    expect(producer.callsTo("performBlockingInteraction")).toEqual([]);
    expect((await from("same-origin")).status).toBe(303);
  });

  test("only listed origins may read published portlets or act on them", async () => {
    const producer = await scriptedProducer({ handlers: pagerHandlers });
    const portal = await testPortal(producer, { embedding: { origins: ["http://listed.invalid/"] } });
    const page = await portal.get("/pages/home");
    const action = /action="\/pages([^"]+)"/.exec(await page.text())[1];
    const from = async (origin) => {
      const { status, headers } = await portal.get(`/publish${action}?${update({})}`, {
        origin,
        cookie: cookieFrom(page),
      });
      return [status, headers.get("access-control-allow-origin")];
    };
    for (const origin of ["null", "https://listed.invalid", "http://listed.invalid:81", "http://listed.invalid.test"]) {
      expect(await from(origin)).toEqual([403, null]);
    }
    expect(producer.callsTo("performBlockingInteraction")).toEqual([]);
    expect(await from("http://listed.invalid")).toEqual([200, "http://listed.invalid"]);
  });

  test("a title is not changed without the visitor's token", async () => {
    const portal = await testPortal(await scriptedProducer());
    const posted = await portal.get("/personal/home/a", as("user-a"), { method: "POST", body: "title=Forged&token=x" });
    expect(posted.status).toBe(403);
    expect(await portal.html("/pages/home", as("user-a"))).not.toContain("Forged");
  });

  test("choosing a colour scheme never leads to another site", async () => {
    const portal = await testPortal(undefined, { pages: [] });
    const back = async (referer) =>
      (await portal.get("/theme", { referer }, { method: "POST", body: "scheme=dark" })).headers.get("location");
    expect(await back(`${portal.url}/pages/home/a.medit?x=1`)).toBe("/pages/home/a.medit?x=1");
    expect(await back(`${portal.url}//elsewhere.invalid/`)).toBe("/");
  });
});

describe("limits", () => {
  test("of the portal's own forms and of a batch", async () => {
    const portal = await testPortal(await scriptedProducer(), { limits: { ownFormBytes: 100, batchWindows: 2 } });
    const form = await portal.get("/personal/home/a", {}, { method: "POST", body: `title=${"x".repeat(100)}` });
    expect([form.status, await form.text()]).toEqual([413, expect.stringContaining("limits.ownFormBytes")]);
    const batch = await portal.get(`/publish/home?${update({ windows: ["a", "b", "c"] })}`);
    expect([batch.status, await batch.text()]).toEqual([400, expect.stringContaining("limits.batchWindows")]);
  });
});

describe.each([
  ["a public URL", { publicUrl: "http://portal.invalid/intranet" }, {}],
  ["a proxy's header", { trustProxy: true }, { "x-forwarded-prefix": "/intranet" }],
])("under a path prefix from %s", (_name, host, headers) => {
  test("every URL has the prefix, and requests work with it and without", async () => {
    const portal = await testPortal(await scriptedProducer({ handlers: pagerHandlers }), {}, host);
    for (const path of ["/intranet/pages/home", "/pages/home", "/intranet/personal/home/a", "/intranet/absent"]) {
      const urls = [...(await portal.html(path, headers)).matchAll(/(?:href|src|action)="([^"#][^"]*)"/g)].map(
        ([, url]) => url,
      );
      expect(urls.length).toBeGreaterThan(4);
      expect(urls.filter((url) => !url.startsWith("/intranet/"))).toEqual([]);
    }
    expect((await portal.get("/intranet", headers)).headers.get("location")).toBe("/intranet/pages/home");
    expect((await portal.get("/intranet/assets/theme.css", headers)).status).toBe(200);
  });
});
