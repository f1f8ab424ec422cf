import { eventually } from "../support/waiting.js";
import { faultOf, readToken, script, startLab, untilAborted } from "./lab.js";

let lab;
beforeAll(async () => (lab = await startLab({ portlets: { "lab.Wired": { timeoutSeconds: 30 } } })));

/** What `read` finds in the request that `call` causes. */
async function seen(read, call) {
  let found;
  script((request) => void (found = read(request)));
  await call();
  return found;
}

describe.each([1, 2])("markup in WSRP %d.0", (version) => {
  const open = async (handle, settings) => (await lab.registered({ version })).window(handle, settings);

  test("renders exact text, with its type and title", async () => {
    script((_, response) => response.write(" <p>é 😀 ]]> \r\n</p> "));
    expect(await (await open()).render()).toMatchObject({
      itemString: " <p>é 😀 ]]> \r\n</p> ",
      mimeType: expect.stringContaining("text/html"),
      preferredTitle: "Scripted <b>",
      requiresRewriting: false,
    });
  });

  test("a render URL leads back to its parameters, mode and window state", async () => {
    const parameters = { "a b": ["1&2", ""], page: ["é"] };
    script((_, response) =>
      response.write(String(response.createRenderURL(parameters).setPortletMode("edit").setWindowState("maximized"))),
    );
    const window = await open();
    const markup = await window.render();
    expect(markup.requiresRewriting).toBe(true);
    const { urlType, navigationalState, mode, windowState } = readToken(markup.itemString);
    expect([urlType, mode, windowState]).toEqual(["render", "wsrp:edit", "wsrp:maximized"]);
    const read = (request) => [
      Object.fromEntries(request.getParameterMap()),
      request.getPortletMode(),
      request.getWindowState(),
    ];
    const follow = () => window.render({ mode, windowState, navigationalContext: { opaqueValue: navigationalState } });
    expect(await seen(read, follow)).toEqual([parameters, "edit", "maximized"]);
  });

  test("an action gets its URL's parameters and the form's, and sets the next state", async () => {
    script((_, response) => response.write(String(response.createActionURL({ op: "save" }))));
    const window = await open();
    const { urlType, interactionState } = readToken(await window.text());
    expect(urlType).toBe("blockingAction");
    script((request, response) => {
      response.setRenderParameters(request.getParameterMap());
      response.setPortletMode("help");
    });
    const formParameters = [
      { name: "a", value: "" },
      { name: "b", value: " 1 " },
      { name: "b", value: "2" },
    ];
    const { updateResponse } = await window.act({ interactionState, formParameters });
    expect(updateResponse.newMode).toBe("wsrp:help");
    const next = () => window.render({ navigationalContext: updateResponse.navigationalContext });
    expect(await seen((request) => Object.fromEntries(request.getParameterMap()), next)).toEqual({
      op: ["save"],
      a: [""],
      b: [" 1 ", "2"],
    });
  });

  test("an action that sets nothing clears the state explicitly", async () => {
    script(() => {});
    expect((await (await open()).act()).updateResponse.navigationalContext).toEqual({ opaqueValue: "" });
  });

  test("redirects", async () => {
    script((_, response) => response.sendRedirect("https://example.com/?a=1&b=2"));
    expect(await (await open()).act()).toEqual({ redirectURL: "https://example.com/?a=1&b=2" });
  });

  test("uploads arrive, a named empty file too, and an unused file input does not", async () => {
    const upload = (disposition, data) => ({
      mimeType: "text/plain",
      uploadData: Buffer.from(data),
      mimeAttributes: [{ name: "Content-disposition", value: `form-data; ${disposition}` }],
    });
    const uploadContexts = [
      upload('name="unused"; filename=""', ""),
      upload('name="f"; filename="C:\\docs\\a;b.txt"', "\0one"),
      upload("NAME=g; filename*=UTF-8''%C3%A9.txt", ""),
      upload('name="h"; filename="say \\"hi\\".txt"', "x"),
    ];
    const window = await open();
    const read = (request) => request.getParts().map((p) => [p.getName(), p.getSubmittedFileName(), String(p.data)]);
    expect(await seen(read, () => window.act({ uploadContexts }))).toEqual([
      ["f", "a;b.txt", "\0one"],
      ["g", "é.txt", ""],
      ["h", 'say "hi".txt', "x"],
    ]);
  });

  test("cacheControl says the scope, and a validateTag that is still good gets no content", async () => {
    script((request, response) => {
      const cache = response.getCacheControl();
      cache.setExpirationTime(60);
      cache.setPublicScope(true);
      cache.setETag("v1");
      if (request.getETag() === "v1") cache.setUseCachedContent(true);
      else response.write("fresh");
    });
    const window = await open();
    const cacheControl = { expires: 60, userScope: "wsrp:forAll", validateTag: "v1" };
    expect(await window.render({ validateTag: "v0" })).toMatchObject({ itemString: "fresh", cacheControl });
    expect(await window.render({ validateTag: "v1" })).toEqual({
      useCachedItem: true,
      cacheControl,
      preferredTitle: "Scripted <b>",
    });
  });

  test("the user's key, categories and profile reach the portlet", async () => {
    const profile = {
      name: { given: "A", nickname: "Ace", family: "Undeclared" },
      bdate: new Date("1990-02-03Z"),
      businessInfo: { telecom: { mobile: { number: "555" } } },
    };
    const window = await open(undefined, {
      user: { userContextKey: "user-a", userCategories: ["manager", "wsrp:full"], profile },
    });
    const read = (r) => [
      r.getRemoteUser(),
      r.getAuthType(),
      r.isUserInRole("boss"),
      r.isUserInRole("x"),
      Object.fromEntries(r.getAttribute("javax.portlet.userinfo")),
    ];
    const info = {
      "user.name.given": "A",
      "user.name.nickName": "Ace",
      "user.business-info.telecom.mobile.number": "555",
      "user.bdate.ymd.year": "1990",
    };
    expect(await seen(read, () => window.render())).toEqual(["user-a", "FORM", true, false, info]);
    window.runtime.userAuthentication = "wsrp:none";
    expect(
      await seen(
        (request) => request.getRemoteUser(),
        () => window.render(),
      ),
    ).toBeNull();
  });

  test.each([
    [{ mode: "wsrp:preview" }, "UnsupportedMode"],
    [{ windowState: "urn:x:sideways" }, "UnsupportedWindowState"],
    [{ mimeTypes: ["text/vnd.wap.wml"] }, "UnsupportedMimeType"],
    [{ mimeTypes: ["*"], mode: " wsrp:VIEW\n", navigationalContext: { opaqueValue: "j%%%" } }, "no fault"],
  ])("%j gives %s", async (params, fault) => {
    script(() => {});
    expect(await faultOf((await open()).render(params))).toBe(fault);
  });

  test.each([
    [["de_DE"], "de"],
    [["fr", "de"], "de"],
    [["English", "fr"], "en"],
  ])("the locales %j are answered in %s", async (locales, language) => {
    script(() => {});
    expect((await (await open()).render({ locales })).locale).toMatch(new RegExp(`^${language}(-|$)`));
  });

  test("a portlet that declares no locales does not claim the visitor's", async () => {
    const { locale } = await (await open("lab.Greeter")).render({ locales: ["ar-EG"] });
    expect(locale).toBe(version === 1 ? "en" : undefined);
  });

  test("a portlet that throws costs one request, and its text stays in the log", async () => {
    script(() => Promise.reject(new Error("secret detail")));
    const window = await open();
    await expect(window.render()).rejects.toMatchObject({
      fault: "OperationFailed",
      message: "The portlet lab.Scripted failed.",
    });
    expect(lab.logged.text()).toContain("secret detail");
    script((_, response) => response.write("well"));
    expect(await window.text()).toBe("well");
  });

  test("an unknown handle is InvalidHandle", async () => {
    for (const handle of ["lab.None", "__proto__", `clone-${"0".repeat(32)}`]) {
      expect(await faultOf((await open(handle)).render())).toBe("InvalidHandle");
    }
  });

  test("a confidential portlet needs a secure client, and its URLs stay secure", async () => {
    script((_, response) => response.write(String(response.createRenderURL())));
    const window = await open("lab.Secure");
    expect(await faultOf(window.render())).toBe("AccessDenied");
    expect(readToken(await window.text({ secureClientCommunication: true })).secureURL).toBe("true");
  });
});

test("the namespace is the consumer's prefix, or the token where there is no usable one", async () => {
  script((_, response) => response.write(response.getNamespace()));
  const render = (namespacePrefix) => lab.consumer({ version: 1 }).window(undefined, { namespacePrefix }).render();
  expect(await render("w7_")).toMatchObject({ itemString: "w7_", requiresRewriting: false });
  for (const prefix of ["", '"><x'])
    expect(await render(prefix)).toMatchObject({ itemString: "wsrp_rewrite_", requiresRewriting: true });
});

test("custom modes are read in any vendor's spelling, and written in the consumer's", async () => {
  script((request, response) =>
    response.write(
      `${request.getPortletMode()} ${readToken(String(response.createRenderURL().setPortletMode("edit_defaults"))).mode}`,
    ),
  );
  const own = await lab.consumer().register({ consumerModes: ["vendor:EDIT_DEFAULTS"] });
  expect(await own.window("lab.Wired").text()).toBe("view vendor:EDIT_DEFAULTS");
  expect(await lab.consumer().window("lab.Wired").text()).toBe("view urn:javax:portlet:mode:custom:edit_defaults");
  expect(await lab.consumer().window("lab.Wired").text({ mode: "x:edit_defaults" })).toBe(
    "edit_defaults x:edit_defaults",
  );
});

test("validNewModes, or else the registration, limits the modes that are allowed", async () => {
  const read = (request) => ["edit", "edit_defaults"].map((mode) => request.isPortletModeAllowed(mode));
  const window = (await lab.consumer().register({ consumerModes: ["urn:x:other"] })).window("lab.Wired");
  expect(await seen(read, () => window.render())).toEqual([true, false]);
  expect(await seen(read, () => window.render({ validNewModes: ["wsrp:view"] }))).toEqual([false, false]);
});

test("the browser's headers and device class reach the portlet", async () => {
  const clientAttributes = [
    { name: "Device-Class", value: "phone" },
    { name: "Cookie", value: "a=1" },
  ];
  const read = (request) => [request.getDeviceClass(), request.getProperty("user-agent"), request.getCookies().length];
  const render = () =>
    lab
      .consumer()
      .window()
      .render({ clientData: { userAgent: "UA", clientAttributes } });
  expect(await seen(read, render)).toEqual(["phone", "UA", 1]);
});

describe("deadlines", () => {
  test("a portlet's own deadline shows its message as text, uncached, and fires its signal", async () => {
    const signals = [];
    script(untilAborted(signals));
    const markup = await lab.consumer().window("lab.Hasty").render();
    expect(markup).toEqual({ mimeType: "text/html", itemString: '<p class="portlet-msg-alert">Too &lt;slow&gt;</p>' });
    await eventually(() => expect(signals[0].reason.name).toBe("TimeoutError"));
  });

  test("the signal fires when the consumer hangs up", async () => {
    const signals = [];
    script(untilAborted(signals));
    const consumer = lab.consumer();
    const line = new AbortController();
    const call = consumer.post(consumer.xml("getMarkup", consumer.window().request()), {}, line.signal).catch(() => {});
    await eventually(() => expect(signals[0].aborted).toBe(false));
    line.abort();
    await call;
    await eventually(() => expect(signals[0].reason.name).toBe("AbortError"));
  });

  test("the operator's message wins, and callSeconds ends any call", async () => {
    const limits = { callSeconds: 0.1, lifecycleSeconds: 5 };
    const other = await startLab({ limits, portlets: { "lab.Hasty": { timeoutMessage: "Later" } } });
    let release;
    const released = new Promise((resolve) => (release = resolve));
    script(() => released);
    expect(await other.consumer().window("lab.Hasty").text()).toContain("Later");
    await expect(other.consumer().window().act()).rejects.toThrow("lab.Scripted did not answer within 0.1 s");
    release();
  });
});

describe("browser headers in a vendor's extension", () => {
  const header = (name, value) => `<w:NamedString name="${name}"><w:value>\n  ${value}\n</w:value></w:NamedString>`;
  test.each([
    [
      "Oracle's",
      [
        `<GenericExtension xmlns="http://xmlns.oracle.com/portal/wsrp/v1">${header("HOST", "portal:81")} ${header("X-A", "b")}</GenericExtension>`,
      ],
    ],
    [
      "Liferay's elements",
      [
        '<host xmlns="http://www.liferay.com/wsrp">portal:81</host>',
        '<x-a xmlns="http://www.liferay.com/wsrp">b</x-a>',
        '<other xmlns="urn:other">no</other>',
      ],
    ],
    [
      "Liferay's attributes",
      ["host portal:81", "X-A b"].map((line) =>
        line.replace(/(.*) (.*)/, '<l:extension xmlns:l="http://www.liferay.com/wsrp" l:name="$1">$2</l:extension>'),
      ),
    ],
  ])("%s are the request's properties", async (_, extensions) => {
    script((request, response) =>
      response.write([request.getPropertyNames(), request.getProperty("X-a"), request.getServerName()].join(" ")),
    );
    for (const version of [1, 2]) {
      const consumer = lab.consumer({ version });
      const clientData = `<w:clientData>${extensions.map((one) => `<w:extensions>${one}</w:extensions>`).join("")}</w:clientData>`;
      const xml = consumer
        .xml("getMarkup", consumer.window().request())
        .replace("</w:markupParams>", `${clientData}$&`);
      expect(consumer.read("getMarkup", await consumer.post(xml)).markupContext.itemString).toBe("host,x-a b portal");
    }
  });
});
