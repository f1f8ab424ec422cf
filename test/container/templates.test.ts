import { causeOf, createHost, descriptorOf, folderOf, hostOf, mapOf, viewOf } from "./applications.js";

const including = (path) =>
  `doView(q, r) { q.setAttribute("who", "<b>"); r.write("["); this.getPortletContext().getRequestDispatcher("${path}").include(q, r); r.write("]"); }`;

test("a template escapes by default, and has the request, its attributes and the URL functions", async () => {
  const host = await hostOf(including("/WEB-INF/v.jsp?from=query"), {
    files: {
      "WEB-INF/v.eta": `<%= who %> <%~ who %> <%= html\`<i>\${who}</i>\` %> <%= param("none") %><%= param("from") %> <%= namespace %> <%= renderRequest.getPortletMode() %> <%= message("javax.portlet.title") %>
<%= actionURL({ a: 1 }, { name: "save", portletMode: "edit" }) %> <%= renderURL({ b: 2 }, { copyCurrentRenderParameters: true }) %> <%= resourceURL({}, { id: "r" }) %>
<%~ include("./parts/p", { n: 1 }) %>`,
      "WEB-INF/parts/p.eta": '<% layout("/WEB-INF/frame.eta") %><%= n %><%= who %>',
      "WEB-INF/frame.eta": "(<%~ body %>)",
    },
  });
  expect(await host.markup({ renderParameters: mapOf({ b: "1", c: "3" }) })).toBe(
    "[&lt;b&gt; <b> <i>&lt;b&gt;</i> query ns_ view P\n/url?n=1&amp;type=action /url?n=2&amp;type=render /url?n=3&amp;type=resource\n(1&lt;b&gt;)]",
  );
  expect(host.urls).toMatchObject([
    { parameters: mapOf({ a: "1", "javax.portlet.action": "save" }), mode: "edit" },
    { parameters: mapOf({ b: "2", c: "3" }) },
    { resourceId: "r" },
  ]);
});

test("forward leaves only the template's output", async () => {
  const host = await hostOf(including("/v.html").replace("include", "forward"), {
    files: { "v.html": "only <%= this %>" },
  });
  expect(await host.markup()).toBe("only <%= this %>");
});

test("a failure names the template and its line, and no path leads out", async () => {
  const host = await hostOf(
    `doView(q, r) { this.getPortletContext().getRequestDispatcher(q.getParameter("path")).include(q, r); }`,
    {
      files: {
        "a.eta": '<%~ include("b") %>',
        "b.eta": "one\n<%= missing %>",
        "c.eta": "\n\n<%= open",
        "../outside.eta": "outside",
      },
    },
  );
  const render = (path) => host.render({ renderParameters: mapOf({ path }) });
  await expect(render("/a.eta")).rejects.toMatchObject({
    location: { file: "b.eta", line: 2 },
    cause: { name: "ReferenceError" },
  });
  await expect(render("/c.eta")).rejects.toMatchObject({ location: { file: "c.eta", line: 3 } });
  expect(await causeOf(render("/../outside.eta"))).toContain("There is no file");
  expect(await causeOf(render("/old.jsp"))).toContain("port /old.jsp to /old.eta");
});

describe("portlets with no code", () => {
  const parameters = (values) =>
    Object.entries(values)
      .map(([name, value]) => `<init-param><name>${name}</name><value>${value}</value></init-param>`)
      .join("");
  const application = (values, files) =>
    folderOf({
      "WEB-INF/portlet.xml": descriptorOf({
        className: "/view.html",
        portlet: `${parameters(values)}<portlet-preferences><preference><name>a</name><value>1</value></preference></portlet-preferences>`,
      }),
      ...files,
    });
  const FILES = {
    "view.html": Buffer.from('<html><head><meta charset="windows-1251"></head><BODY>\xe4\xe0</BODY></html>', "latin1"),
    "help.html": Buffer.from([0x93, 0xfa]),
    "edit.eta": '<%= portletPreferences.getValue("a") %>',
  };
  const MODES = { "edit-template": "/edit.eta", "help-template": "/help.html" };

  test("show one file for each mode in its charset, and store their forms", async () => {
    const host = createHost();
    await host.container.deploy(application({ ...MODES, "help-charset": "Shift_JIS" }, FILES));
    expect([await host.markup(), await host.markup({ mode: "help" })]).toEqual(["да", "日"]);
    const submit = (form) => host.action({ mode: "edit", form: mapOf(form) });
    expect((await submit({ a: "2", undeclared: "x", apply: "" })).mode).toBeUndefined();
    expect((await submit({ a: "3", cancel: "" })).mode).toBe("view");
    expect([host.stored, await host.markup({ mode: "edit" })]).toEqual([mapOf({ a: "2" }), "2"]);
  });

  test("are refused when a mode has no file, or a file is in an unnamed charset", async () => {
    const { container } = createHost();
    await expect(container.deploy(application({}, FILES))).rejects.toThrow("needs the init parameter edit-template");
    await expect(container.deploy(application(MODES, FILES))).rejects.toThrow(
      /help.html: line 1 is not valid UTF-8.*name its charset/,
    );
  });
});

test("bundles: by locale, in UTF-8 or Latin-1, over the descriptor's texts", async () => {
  const host = await hostOf(
    viewOf('[request.getLocale(), this.getResourceBundle(request.getLocale()).getString("hello", "A")]'),
    {
      portlet: `<supported-locale>en</supported-locale><resource-bundle>i18n.Texts</resource-bundle>
      <portlet-info><title>Inline</title><short-title>Short</short-title></portlet-info>`,
      files: {
        "WEB-INF/classes/i18n/Texts.properties": "hello = Hello {0}\r\njavax.portlet.keywords=a,\\\r\n  b",
        "WEB-INF/classes/i18n/Texts_de.properties": Buffer.from(
          "javax.portlet.title=Grüße \\u20ac\nhello=Hallo {0}",
          "latin1",
        ),
        "WEB-INF/classes/i18n/Texts_de_CH.properties": "\ufeffhello=Grüezi {0}",
        "WEB-INF/classes/i18n/TextsOther_fr.properties": "hello=Salut",
      },
    },
  );
  expect(host.container.catalog.portlets.get("app.P")).toMatchObject({
    locales: ["en", "de", "de-CH"],
    title: { "": "Inline", de: "Grüße €" },
    shortTitle: { "": "Short" },
    keywords: { "": "a,b" },
  });
  expect(await host.render({ locales: ["fr", "de-CH"] })).toMatchObject({
    title: "Grüße €",
    markup: '["de-CH","Grüezi A"]',
  });
  expect(await host.json({ locales: ["de-AT"] })).toEqual(["de", "Hallo A"]);
  expect(await host.render({ locales: ["fr"] })).toMatchObject({
    title: "Inline",
    locale: "en",
    markup: '["en","Hello A"]',
  });
});

test("a bundle in a code page that it cannot name is refused, and not read as Latin-1", async () => {
  const files = { "WEB-INF/classes/T_ru.properties": Buffer.from("a=1\nb=\xcf\xee\xe3\xee\xe4\xe0", "latin1") };
  await expect(hostOf("", { portlet: "<resource-bundle>T</resource-bundle>", files })).rejects.toThrow(
    "T_ru.properties: line 2 is not valid UTF-8",
  );
});

test("a query's parameters come first, for that template and those that it includes", async () => {
  const host = await hostOf(including("/a.jsp?p=1&q=%C3%A4"), {
    files: {
      "a.eta": `<%= request.getParameterValues("p") %> <%~ include("b.jsp?p=2") %> <%= param("p") %> <%= request.getAttribute("javax.servlet.include.query_string").length %>`,
      "b.eta": `<%= renderRequest.getParameterMap().get("p") %><%= request.getParameter("q") %><%= who %>`,
    },
  });
  expect(await host.markup({ renderParameters: mapOf({ p: "0" }) })).toBe("[10 210ä&lt;b&gt; 1 12]");
});

test.each([
  ["one\ntwo\n<%= a b %>\nfour", 3],
  ["one\n<%\n  const a = 1;\n  const = 2;\n%>", 4],
  ["<% if (a) { %>\n<% for (const b of a) { %>\n<% } %>\n<% } %>\n<% } %>\n<%= 1 %>", 5],
  ["one\n<% if (a) { %>\n<%= '}' %>\n<%= 2 %>\n", 2],
  ["one\r\ntwo\r\n<%= f(1 %>\r\n<%= 2 %>", 3],
])("a syntax error in %j is on line %i", async (template, line) => {
  const host = await hostOf(including("/v.eta"), { files: { "v.eta": template } });
  await expect(host.render()).rejects.toMatchObject({ location: { file: "v.eta", line } });
});

test("any bundle can be read by name, and its texts may be written for MessageFormat", async () => {
  const texts = 'ResourceBundle.getBundle("a.Texts", "de_CH")';
  const host = await hostOf(viewOf(`["java", "plain"].map((key) => ${texts}.getString(key, 2026, 2.5))`), {
    files: {
      "WEB-INF/classes/a/Texts.properties": "java=It''s {1,number,integer}",
      "WEB-INF/classes/a/Texts_de.properties": "plain=Geht's '{0}'?",
    },
  });
  expect(await host.json()).toEqual(["It's 2", "Geht's '2026'?"]);
});

test("a template that an action dispatches to runs, and the log says that its output is dropped", async () => {
  const host = await hostOf(
    'processAction(q, r) { this.getPortletContext().getRequestDispatcher("/WEB-INF/a.eta").forward(q, r); }',
    { files: { "WEB-INF/a.eta": '<% actionResponse.setRenderParameter("ran", "yes") %><p>Saved</p>' } },
  );
  expect((await host.action()).renderParameters.get("ran")).toEqual(["yes"]);
  expect(host.entries.at(-1)).toMatchObject({ portlet: "app.P", msg: expect.stringMatching(/a.eta wrote is dropped/) });
});
