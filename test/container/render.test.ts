import { PortletFailedError, UnknownPortletError } from "../../src/container/errors.js";
import { causeOf, hostOf, mapOf, moduleOf, PORTLET_FILE, viewOf } from "./applications.js";

test("each known mode has its method, a decorator comes first, and a minimized window calls none", async () => {
  const modes = {
    view: "View",
    edit: "Edit",
    help: "Help",
    about: "About",
    config: "Config",
    edit_defaults: "EditDefaults",
    preview: "Preview",
  };
  const methods = Object.values(modes).map((name) => `do${name}(q, r) { r.write("${name}"); }`);
  const host = await hostOf(
    `${methods.join("\n")} doPrint() {} @RenderMode({ name: "Print" }) @RenderMode("tour") other(q, r) { r.write(this.getPortletName() + q.getPortletMode()); }`,
    { modes: [...Object.keys(modes), "print", "tour", "bare"] },
  );
  for (const [mode, name] of Object.entries(modes)) expect(await host.markup({ mode })).toBe(name);
  expect([await host.markup({ mode: "print" }), await host.markup({ mode: "tour" })]).toEqual(["Pprint", "Ptour"]);
  expect(await host.render({ windowState: "minimized" })).toMatchObject({ markup: "", title: "P" });
  expect(await causeOf(host.render({ mode: "bare" }))).toContain('P has no @RenderMode("bare") method');
});

test("what the portlet does not declare is refused before its code runs", async () => {
  const host = await hostOf(viewOf("request.getWindowState()"), {
    app: "<custom-window-state><window-state>Half</window-state></custom-window-state>",
  });
  expect(await host.json({ windowState: "half", mimeTypes: ["image/png", "text/*"] })).toBe("half");
  await expect(host.render({ mode: "print" })).rejects.toMatchObject({ what: "mode" });
  await expect(host.render({ windowState: "tiny" })).rejects.toMatchObject({ what: "windowState" });
  await expect(host.render({ mimeTypes: ["text/vnd.wap.wml"] })).rejects.toMatchObject({ what: "mimeType" });
  await expect(host.render({ portlet: "app.Q" })).rejects.toThrow(UnknownPortletError);
});

test("a throw or a rejection costs one request, and the log names the portlet and the line", async () => {
  const host = await hostOf(`
    doView(q: unknown, r: unknown): void { if (q.getParameter("fail")) throw new Error("secret"); r.write("fine"); }
    async doEdit() { await null;
      null.x; }
    doHelp() { throw "text"; }`);
  const failure = await host
    .render({ renderParameters: mapOf({ fail: "1" }), logFields: { requestId: "r1" } })
    .catch((e) => e);
  expect(failure).toBeInstanceOf(PortletFailedError);
  expect(failure.message).toBe("The portlet app.P failed.");
  expect(host.entries.at(-1)).toMatchObject({ portlet: "app.P", at: `${PORTLET_FILE}:3`, requestId: "r1" });
  expect(host.entries.at(-1).err.stack).toContain(`app/${PORTLET_FILE}:3:`);
  await expect(host.render({ mode: "edit" })).rejects.toMatchObject({ location: { file: PORTLET_FILE, line: 5 } });
  await expect(host.render({ mode: "help" })).rejects.toMatchObject({ cause: "text" });
  expect(await host.markup()).toBe("fine");
});

test("URLs carry parameters, mode and state, and html escapes them", async () => {
  const host = await hostOf(`doView(q, r) {
    const render = r.createRenderURL({ a: 1, gone: null }).setParameter("b", ["x", "y"]).setPortletMode("EDIT");
    r.write(html\`<a href="\${render.setWindowState("solo").setSecure(true).setFragmentIdentifier("top")}">\`);
    r.createActionURL(new Map([["c", "z"]])).write(r.getWriter(), false);
  }`);
  expect(await host.markup({ renderParameters: mapOf({ now: "1" }) })).toBe(
    '<a href="/url?n=1&amp;type=render">/url?n=2&type=action',
  );
  expect(host.urls).toEqual([
    {
      type: "render",
      parameters: mapOf({ a: "1", b: ["x", "y"] }),
      mode: "edit",
      windowState: "solo",
      secure: true,
      fragment: "top",
    },
    { type: "action", parameters: mapOf({ c: "z" }), renderParameters: mapOf({ now: "1" }) },
  ]);
  expect(await causeOf(host.render({ allowedModes: ["view"] }))).toMatch(
    /^PortletModeException: .*portal does not allow/,
  );
  expect(await causeOf(host.render({ allowedWindowStates: ["normal"] }))).toMatch(/^WindowStateException/);
});

test("a mode that the portlet manages needs no leave from the portal", async () => {
  const host = await hostOf(viewOf('["own", "edit"].map((mode) => request.isPortletModeAllowed(mode))'), {
    modes: ["own", "edit"],
    app: "<custom-portlet-mode><portlet-mode>own</portlet-mode><portal-managed>false</portal-managed></custom-portlet-mode>",
  });
  expect(await host.json({ allowedModes: ["view"] })).toEqual([true, false]);
});

test("encodeURL reaches files and other sites, and leaves a portlet URL alone", async () => {
  const paths =
    '["/a b/é.png?v=1", request.getContextPath() + "/x%20y.css", "https://example.test/a", "#top", String(response.createActionURL())]';
  const host = await hostOf(viewOf(`${paths}.map((path) => response.encodeURL(path))`));
  expect(await host.json()).toEqual([
    "file:/a%20b/%C3%A9.png?v=1",
    "file:/x%20y.css",
    "proxy:https://example.test/a",
    "#top",
    "/url?n=1&type=action",
  ]);
});

test("a listener sees each URL once, before it is written", async () => {
  const host = await hostOf(
    "doView(q, r) { const u = r.createRenderURL(); r.write(`${u}${u}${r.createActionURL()}${r.createResourceURL()}`); }",
    {
      app: "<listener><listener-class>L</listener-class></listener>",
      files: {
        "WEB-INF/classes/L.js": `let n = 0; export class L {
        filterRenderURL(url) { url.setParameter("n", ++n); } filterActionURL(url) { url.setSecure(true); } filterResourceURL(url) { url.setResourceID("id"); } }`,
      },
    },
  );
  await host.render();
  expect(host.urls).toMatchObject([
    { parameters: mapOf({ n: "1" }) },
    { parameters: mapOf({ n: "1" }) },
    { secure: true },
    { resourceId: "id" },
  ]);
});

test("head elements, cookies, properties, the title and the next modes", async () => {
  const host = await hostOf(`
    getTitle() { return "From getTitle"; }
    getNextPossiblePortletModes() { return ["view", "HELP"]; }
    async doHeaders(q, r) {
      const [link, script] = [r.createElement("link"), r.createElement("script")];
      link.setAttribute("href", 'a"b');
      script.setTextContent("x('</script>')");
      for (const element of [link, script]) r.addProperty(MimeResponse.MARKUP_HEAD_ELEMENT, element);
      r.addProperty({ name: "a", value: "1; 2", maxAge: 5, httpOnly: true });
      r.setProperty("X-A", "old");
      r.setProperty("x-a", "new");
    }
    doView(q, r) { r.getWriter().println(r.getNamespace()); }
    doEdit(q, r) { r.setTitle("From setTitle"); }
    doHelp(q, r) { r.setProperty("X-B", "a\\r\\nb: c"); }`);
  expect(await host.render()).toMatchObject({
    markup: `<link href="a&quot;b" /><script>x('<\\/script>')</script>ns_\n`,
    title: "From getTitle",
    nextModes: ["view", "help"],
    headers: [
      ["Set-Cookie", "a=1%3B%202; Max-Age=5; HttpOnly"],
      ["x-a", "new"],
    ],
  });
  expect((await host.render({ mode: "edit" })).title).toBe("From setTitle");
  expect(await causeOf(host.render({ mode: "help" }))).toContain("control character");
});

test("caching starts from the descriptor, and an ETag saves the markup", async () => {
  const host = await hostOf(
    `doView() {}
    doEdit(q, r) { r.setProperty(RenderResponse.EXPIRATION_CACHE, "0"); }
    doHelp(q, r) {
      const cache = r.getCacheControl();
      cache.setPublicScope(false);
      if (q.getETag() === "v1") return cache.setUseCachedContent(true);
      cache.setETag("v1");
      r.write("fresh");
    }`,
    { portlet: "<expiration-cache>60</expiration-cache><cache-scope>PUBLIC</cache-scope>" },
  );
  expect((await host.render()).cache).toEqual({ expires: 60, shared: true });
  expect(await host.render({ mode: "edit" })).toMatchObject({ cache: undefined, headers: undefined });
  const cache = { expires: 60, shared: false, etag: "v1" };
  expect(await host.render({ mode: "help", etag: "v0" })).toMatchObject({ markup: "fresh", cache, useCached: false });
  expect(await host.render({ mode: "help", etag: "v1" })).toMatchObject({ markup: "", cache, useCached: true });
});

test("the user, roles with links, declared attributes, the client and the portal", async () => {
  const host = await hostOf(
    viewOf(`[request.getRemoteUser(), ["boss", "staff", "other"].map((role) => request.isUserInRole(role)),
      request.getAttribute(PortletRequest.USER_INFO), request.getCookies(), request.getProperty("User-Agent"), request.getDeviceClass(),
      request.getScheme() + request.getServerName() + request.getServerPort(), request.getPortalContext().getPortalInfo()]`),
    {
      portlet: "<security-role-ref><role-name>boss</role-name><role-link>manager</role-link></security-role-ref>",
      app: "<user-attribute><name>user.name.given</name></user-attribute>",
    },
  );
  const user = {
    name: "user-a",
    roles: ["manager", "staff"],
    attributes: { "user.name.given": "A", "user.gender": "x" },
  };
  const client = {
    userAgent: "UA",
    deviceClass: "phone",
    secure: true,
    host: "portal.test:8443",
    headers: [["Cookie", "a=1%3B; b=%"]],
  };
  expect(await host.json({ user, client, portalInfo: "Portal.1.0" })).toEqual([
    "user-a",
    [true, true, false],
    { "user.name.given": "A" },
    [
      { name: "a", value: "1;" },
      { name: "b", value: "%" },
    ],
    "UA",
    "phone",
    "httpsportal.test8443",
    "Portal/1.0",
  ]);
  expect((await host.json()).slice(0, 4)).toEqual([null, [false, false, false], null, []]);
});

test("the signal is made only on demand, and stopping for it is not logged as an error", async () => {
  const host = await hostOf("doView() {} doEdit(q) { q.signal.throwIfAborted(); }");
  let made = 0;
  const signal = () => (made++, AbortSignal.abort());
  await host.render({ signal });
  expect(made).toBe(0);
  await expect(host.render({ mode: "edit", signal })).rejects.toThrow(PortletFailedError);
  expect(host.entries.filter(({ level }) => level === "error")).toEqual([]);
});

describe("filters", () => {
  const filter = (
    name,
    phase,
    portlet = "P",
  ) => `<filter><filter-name>${name}</filter-name><filter-class>filters.ts#${name}</filter-class>
    <lifecycle>${phase}_PHASE</lifecycle><init-param><name>tag</name><value>${name}</value></init-param></filter>
    <filter-mapping><filter-name>${name}</filter-name><portlet-name>${portlet}</portlet-name></filter-mapping>`;

  test("run in the order of their mappings, in their phases, and may wrap", async () => {
    const host = await hostOf(
      `async doView(q, r) { await null; r.write(q.getParameter("a") + q.preferences.getValue("b", "b")); } processAction() { throw 1; }`,
      {
        app: filter("Outer", "RENDER", "*") + filter("Loud", "RENDER", "P*") + filter("Stop", "ACTION"),
        files: {
          "filters.ts": moduleOf(`
          export class Outer { init(config) { this.tag = config.getInitParameter("tag"); }
            async doFilter(q, r, chain) { r.write(this.tag + "("); await chain.doFilter(q, r); r.write(")"); } }
          class Asking extends RenderRequestWrapper { getParameter(name) { return super.getParameter(name) ?? "none"; } }
          class Shouting extends RenderResponseWrapper { getWriter() { return { write: (text) => super.getWriter().write(String(text).toUpperCase()) }; } }
          export class Loud { doFilter(q, r, chain) { chain.doFilter(new Asking(q), new Shouting(r)); } }
          export class Stop { doFilter(q, r) { r.setRenderParameter("stopped", true); } }`),
        },
      },
    );
    expect(await host.markup()).toBe("Outer(NONEB)");
    expect((await host.action()).renderParameters).toEqual(mapOf({ stopped: "true" }));
  });

  test.each([
    [
      "neither awaits nor returns the chain",
      "async doFilter(q, r, chain) { chain.doFilter(q, r); await null; await null; }",
      "Error: inner",
    ],
    ["catches", "async doFilter(q, r, chain) { try { await chain.doFilter(q, r); } catch {} }", "no failure"],
  ])("a filter that %s", async (_, source, outcome) => {
    const host = await hostOf('doView() { throw new Error("inner"); }', {
      app: filter("F", "RENDER"),
      files: { "filters.ts": `export class F { ${source} }` },
    });
    expect(await causeOf(host.render())).toBe(outcome);
  });
});

test("output is bounded, even if the portlet catches the refusal", async () => {
  const host = await hostOf(
    `doView(q, r) { for (;;) r.write("x"); } doEdit(q, r) { r.write("€".repeat(50)); } doHelp(q, r) { try { r.write(Buffer.alloc(101)); } catch {} }`,
    { container: { limits: { portletOutputBytes: 100 } } },
  );
  for (const mode of ["view", "edit", "help"])
    expect(await causeOf(host.render({ mode }))).toContain("limits.portletOutputBytes");
});

test("Java's idioms work as they are written there", async () => {
  const host = await hostOf(`
    init(config) { super.init(config); }
    getTitle(request) { return super.getTitle(request) + this.getPortletConfig().getResourceBundle("en").getObject("javax.portlet.title"); }
    doView(request, response) {
      response.setContentType(request.getResponseContentType());
      const writer = response.getWriter();
      writer.print("<a href='" + response.createRenderURL() + "'>");
      writer.flush();
      writer.close();
    }
    doEdit(request, response) { response.setContentType("application/json"); }`);
  expect(await host.render()).toMatchObject({ title: "PP", markup: "<a href='/url?n=1&type=render'>" });
  expect(await causeOf(host.render({ mode: "edit" }))).toContain("must be text/html");
});
