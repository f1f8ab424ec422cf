import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { PageError } from "../../consumer/page/model/page-error.js";
import { writeParameters, writeWindow } from "../../consumer/page/url/page-state.js";
import { applySteps, readPath } from "../../consumer/page/url/read-path.js";
import { markup } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { anchor, linksOf, setUp, token, visitorOf } from "./page-host.js";

const stateOf = ({ markupParams }) => markupParams.navigationalContext?.opaqueValue ?? "";
/** Shows its state, with a link that adds to it. */
const growing = (add) => (request) =>
  `${anchor("render", { navigationalState: stateOf(request) + add })}[${stateOf(request)}]`;

test("any page state is written in a URL's safe characters and read back", () => {
  const text = fc.string({ unit: "binary", minLength: 1 });
  const window = fc.record({
    mode: fc.oneof(text, fc.constant("wsrp:edit")),
    windowState: text,
    navigationalState: text,
  });
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.tuple(text, window), { selector: ([id]) => id }),
      fc.array(fc.string(), { minLength: 1 }),
      (windows, values) => {
        const parameters = [{ keys: ["k"], values }];
        const path = writeParameters(parameters) + windows.map(([id, state]) => writeWindow(id, state)).join("");
        expect(path).toMatch(/^[\w.~@/-]*$/);
        expect({ ...applySteps(readPath(path).steps, new Map(windows)) }).toEqual({
          windows: new Map(windows),
          parameters,
        });
      },
    ),
  );
});

test("any path is read or refused with a 400", () => {
  const part = fc.constantFrom(..."/ . a n m s ~ k v g w @p @action @resource @late @notice % ! __proto__".split(" "));
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      try {
        applySteps(readPath(parts.join("")).steps, new Set("a"));
      } catch (error) {
        expect([error instanceof PageError, error.status]).toEqual([true, 400]);
      }
    }),
    { numRuns: 2000 },
  );
});

test("a link changes its own window and keeps the others, with no & in the URL", async () => {
  const { visitor } = await setUp({ handlers: { getMarkup: growing("é&/") }, windows: ["a", "b"] });
  let page = await visitor.view();
  for (const id of ["a", "b", "a"]) page = await visitor.view(linksOf(page[id])[0]);
  expect([page.a.markup, page.b.markup]).toEqual([
    expect.stringContaining("[é&/é&/]"),
    expect.stringContaining("[é&/]"),
  ]);
  expect(linksOf(page.a)[0]).toMatch(/^\/page[\w.~/-]+$/);
});

test("a link with no state sends none, and keeps the mode", async () => {
  const { visitor, last } = await setUp({ handlers: { getMarkup: () => anchor("render") } });
  await visitor.view(linksOf((await visitor.view("/page/a.medit.nOld")).a)[0]);
  expect(last("getMarkup").markupParams.mode).toBe("wsrp:edit");
  expect(stateOf(last("getMarkup"))).toBe("");
});

test("a link of a window that was not updated applies to what the browser shows now", async () => {
  const { visitor } = await setUp({ handlers: { getMarkup: growing("x") }, windows: ["a", "b", "c"] });
  const first = await visitor.view("/page/a.nOld");
  const page = await visitor.view(linksOf(first.b)[0], { options: { from: "/a.nNew" } });
  expect(page).toMatchObject({ url: "/page/a.nNew/b.nx", affected: ["b"] });
});

test("tokens work in a script, however they are escaped", async () => {
  const plain = token("render", { navigationalState: "it's", mode: "wsrp:edit", fragmentID: "a'b" }).replaceAll(
    "'",
    "%27",
  );
  const escaped = plain.replaceAll("&", "\\x26").replaceAll("-", "\\u002D").replaceAll("/", "\\/");
  const { visitor, last } = await setUp({
    handlers: { getMarkup: () => `<script>['${plain}', "${escaped}"]</script>` },
  });
  const urls = runInNewContext((await visitor.view()).a.markup.replace(/<\/?script>/g, ""));
  expect(urls[0]).toBe(urls[1]);
  expect(urls[0]).toMatch(/#a%27b$/);
  await visitor.view(urls[0]);
  expect(last("getMarkup").markupParams).toMatchObject({
    mode: "wsrp:edit",
    navigationalContext: { opaqueValue: "it's" },
  });
});

test("each placement has its own namespace, which is also the prefix that the producer is sent", async () => {
  const getMarkup = ({ runtimeContext }) => `wsrp_rewrite_ ${runtimeContext.namespacePrefix}`;
  const { visitor } = await setUp({ handlers: { getMarkup }, windows: ["a", { id: "again", portlet: "a" }] });
  const [{ a, again }, salted] = [await visitor.view(), await visitor.as({ namespaceSalt: "two" }).view()];
  for (const window of [a, again, salted.a]) expect(window.markup).toMatch(/^([a-z]\w+) \1$/);
  expect(new Set([a.markup, again.markup, salted.a.markup]).size).toBe(3);
});

test.each([1, 2])("a version %i producer can write URLs from templates", async (version) => {
  const values = { "wsrp-navigationalState": "a b", "wsrp-urlType": "render" };
  const fill = (template) => template.replace(/\{([\w-]+)\}/g, (_, name) => encodeURIComponent(values[name] ?? ""));
  const getMarkup = ({ runtimeContext: { templates } }) =>
    markup([templates.renderTemplate, templates.defaultTemplate].map((it) => `<a href="${fill(it)}"></a>`).join(""), {
      requiresRewriting: false,
    });
  const portlets = [{ portletHandle: "a", doesUrlTemplateProcessing: true }];
  const { visitor, last } = await setUp({ versions: [version], handlers: { getMarkup }, portlets });
  const [link, byDefault] = linksOf((await visitor.view()).a);
  expect(byDefault).toBe(link);
  await visitor.view(link);
  expect(stateOf(last("getMarkup"))).toBe("a b");
});

test("a secure URL leads to HTTPS", async () => {
  const handlers = { getMarkup: () => anchor("render", { secureURL: "true" }) };
  const { visitor, host } = await setUp({ handlers });
  expect(linksOf((await visitor.view()).a)).toEqual([`${host.url.replace("http", "https")}/page/@secure/a`]);
  expect(linksOf((await visitor.as({ secure: true }).view()).a)).toEqual(["/page/@secure/a"]);
  const configured = await setUp({ handlers, secureOrigin: "https://127.0.0.1:8443" });
  expect(linksOf((await configured.visitor.view()).a)).toEqual(["https://127.0.0.1:8443/page/@secure/a"]);
});

test("modes: a sloppy name is understood; an unsupported one, or a designer's, gives the view mode", async () => {
  const defaults = "urn:javax:portlet:mode:custom:edit_defaults";
  const portlets = [{ portletHandle: "a", modes: ["wsrp:view", "wsrp:edit", defaults] }];
  const { visitor, last } = await setUp({
    portlets,
    handlers: { getMarkup: () => anchor("render", { mode: "EDIT" }) },
  });
  const modeAt = async (url, who = visitor) => (await who.view(url), last("getMarkup").markupParams.mode);
  expect(await modeAt(linksOf((await visitor.view()).a)[0])).toBe("wsrp:edit");
  expect(await modeAt("/page/a.mhelp")).toBe("wsrp:view");
  const url = await visitor.run((visit) => visit.urlFor("a", { mode: defaults }));
  expect(await modeAt(url)).toBe("wsrp:view");
  expect(await modeAt(url, visitor.as({ editDefaults: true }))).toBe(defaults);
});

test("one window at a time takes the page, even if its portlet does not know the state", async () => {
  const { visitor, last } = await setUp({ windows: ["a", "b"] });
  const url = await visitor.run(
    (visit) => visit.urlFor("b", { windowState: "wsrp:solo" }),
    "/page/a.smaximized/b.nKept",
  );
  expect(await visitor.view(url)).toMatchObject({
    order: ["b"],
    url: "/page/b.ssolo.nKept",
    b: { windowState: "wsrp:solo" },
  });
  expect(last("getMarkup").markupParams.windowState).toBe("wsrp:maximized");
});

test("altered state gives a 400 or the default view", async () => {
  const { visitor } = await setUp();
  for (const path of ["/a.zzz", "/a.n%3Cb%3E", "/@other", "/!x", `/!${"A".repeat(22)}`]) {
    const response = await visitor.request(`/page${path}`);
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining("This address is damaged")]);
  }
  expect((await visitor.view("/page/removed.nx")).url).toBe("/page");
});

describeEachDatabase("state that is too long for a URL", (newLocation) => {
  const long = "é".repeat(20_000);

  test("works in links and title bars", async () => {
    const location = await newLocation();
    const { visitor, host, another } = await setUp({
      handlers: { getMarkup: growing(long) },
      windows: ["a", "b"],
      location,
    });
    const elsewhere = location.database ? visitorOf(await another()) : visitor;
    let page = await visitor.view();
    for (const id of ["a", "b", "a"]) page = await elsewhere.view(linksOf(page[id])[0]);
    const edit = await visitor.run((visit) => visit.urlFor("a", { mode: "wsrp:edit" }), page.url);
    expect(Math.max(edit.length, page.url.length, linksOf(page.a)[0].length)).toBeLessThan(100);
    page = await elsewhere.view(edit);
    expect([page.a.mode, page.a.markup.includes(`[${long}${long}]`), page.b.markup.includes(`[${long}]`)]).toEqual([
      "wsrp:edit",
      true,
      true,
    ]);
    await host.engine.sweep();
    expect((await visitor.request(edit)).status).toBe(200);
  });

  test.each([{ storedStateBytes: 1000 }, { storedStateSeconds: 0.000001 }])("is dropped past %o", async (limits) => {
    const { visitor, host } = await setUp({
      handlers: { getMarkup: growing(long) },
      limits,
      location: await newLocation(),
    });
    const [link] = linksOf((await visitor.view()).a);
    await host.engine.sweep();
    expect((await visitor.request(link)).status).toBe(400);
  });

  test("is stored once for all windows and not for HEAD, and made-up URLs do not push out a bookmark", async () => {
    const { visitor, host } = await setUp({
      handlers: { getMarkup: growing("x".repeat(2000)) },
      windows: ["a", "b", "c"],
      limits: { storedStateBytes: 30_000 },
      location: await newLocation(),
    });
    const madeUp = (serial) => `/page/a.n${String(serial).repeat(10_000)}`;
    const stored = async () => (await host.rows("stored_states")).reduce((sum, { size }) => sum + size, 0);
    host.run = () => "nothing is rendered";
    expect((await visitor.request(madeUp(0), { method: "HEAD", options: { run: true } })).status).toBe(200);
    expect(await stored()).toBe(0);
    await visitor.view(madeUp(0));
    // The page's state, the window's own, and the state of each link.
    expect(await stored()).toBeLessThan(10_000 + 10_000 + 12_000 + 2000 + 100);

    const [bookmark] = linksOf((await visitor.view()).b);
    await visitor.view(bookmark);
    for (const serial of [1, 2, 3]) await visitor.view(madeUp(serial));
    await host.engine.sweep();
    expect(await stored()).toBeLessThanOrEqual(30_000);
    expect((await visitor.request(bookmark)).status).toBe(200);
  });

  test("is refused past limits.stateBytes", async () => {
    const { visitor } = await setUp({
      handlers: { getMarkup: growing(long) },
      limits: { stateBytes: 5000 },
      location: await newLocation(),
    });
    expect((await visitor.view()).a.cause).toContain("limits.stateBytes");
  });
});

test("WSRP's own parameters in a GET form change the link, and are no fields", async () => {
  const handlers = { getMarkup: () => anchor("render", { navigationalState: "old" }) + anchor("blockingAction") };
  const { visitor, last } = await setUp({ handlers });
  const [render, action] = linksOf((await visitor.view()).a);
  expect((await visitor.view(`${render}?q=1`)).url).toBe("/page/a.nold");
  await visitor.view(`${render}?q=1&wsrp-navigationalState=a+%C3%A9&wsrp-mode=wsrp%3Aedit&wsrp-windowState=`);
  expect(last("getMarkup").markupParams).toMatchObject({
    navigationalContext: { opaqueValue: "a é" },
    mode: "wsrp:edit",
    windowState: "wsrp:normal",
  });
  await visitor.view(`${action}?wsrp-interactionState=go&q=1`);
  const { interactionState, formParameters } = last("performBlockingInteraction").interactionParams;
  expect([interactionState, formParameters]).toEqual(["go", [{ name: "q", value: "1" }]]);
});

test("an empty mode or window state in a path is the default one", () => {
  const { steps } = readPath("/a.m~.s~");
  expect(steps[0].window).toMatchObject({ mode: "wsrp:view", windowState: "wsrp:normal" });
});
