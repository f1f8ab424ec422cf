// The consumer of GateIn WSRP 2, which JBoss Portal Platform and eXo Platform also use, scripted from its source.
import { browseBranches, browseShop, rawParameters, ScriptedWindow, startShop } from "./journey.js";
import { all, JAXB, namedStrings, readServices, Stubs, textAt } from "./soap.js";

const descendants = (element) => element.children.flatMap((child) => [child, ...descendants(child)]);

async function connect(wsdl) {
  // It aborts at more than two services, or at one that mixes versions.
  const services = await readServices(wsdl);
  expect(services.map((ports) => [...new Set(ports.map((port) => port.version))])).toEqual([[2], [1]]);
  const stubs = new Stubs(services[0], JAXB);
  const describeService = (registrationContext) =>
    stubs.call("ServiceDescription", "getServiceDescription", { registrationContext, desiredLocales: ["en-US", "en"] });
  expect(textAt(await describeService(null), "requiresRegistration")).toBe("true");
  const registrationData = { consumerName: "portal", consumerAgent: "GateIn.2.3", methodGetSupported: false };
  const registered = await stubs.call("Registration", "register", {
    registrationData,
    lifetime: null,
    userContext: null,
  });
  const registrationContext = { registrationHandle: textAt(registered, "registrationHandle") };
  const description = await describeService(registrationContext);

  // One media type or locale that it cannot parse costs the whole description.
  for (const type of all(description, "offeredPortlets/markupTypes/mimeType")) expect(type.text).not.toContain("*");
  const languages = descendants(description).flatMap((e) =>
    e.name === "locales" ? e.text : (e.attribute("lang", "http://www.w3.org/XML/1998/namespace") ?? []),
  );
  expect(languages.filter((tag) => !/^[a-z]{2}(-[A-Z]{2})?$/.test(tag))).toEqual([]);
  expect(all(description, "supportedOptions").map((option) => option.text)).toContain("wsrp:events");
  const usesCookies = textAt(description, "requiresInitCookie") !== "none";
  return { stubs, registrationContext, usesCookies, windows: [], shared: {}, sessions: new Map() };
}

class Window extends ScriptedWindow {
  constructor(portal, handle) {
    super();
    Object.assign(this, { portal, handle, offered: handle, id: `window-${portal.windows.push(this)}` });
  }

  /** It keeps sessions by handle, not by window. It has cookies only with initCookie, which it repeats. */
  async call(operation, paramsName, params, more) {
    const { stubs, registrationContext, usesCookies, shared, sessions, user } = this.portal;
    if (usesCookies) await stubs.call("Markup", "initCookie", { registrationContext, userContext: null });
    else stubs.cookies.clear();
    const request = {
      registrationContext,
      portletContext: { portletHandle: this.handle },
      runtimeContext: {
        userAuthentication: user ? "wsrp:password" : "wsrp:none",
        portletInstanceKey: this.id,
        namespacePrefix: `G${this.id.replace("-", "_")}`,
        sessionParams: { "@sessionID": sessions.get(this.handle) },
      },
      userContext: user ? { userContextKey: user } : null,
      [paramsName]: {
        secureClientCommunication: false,
        locales: "en",
        mimeTypes: "text/html",
        mode: this.mode,
        windowState: "wsrp:normal",
        navigationalContext: { "@opaqueValue": this.state, publicValues: namedStrings(shared) },
        ...params,
      },
      ...more,
    };
    let response;
    try {
      response = await stubs.call("Markup", operation, request);
    } catch (fault) {
      if (fault.message !== "InvalidSession" || sessions.size === 0) throw fault;
      await stubs.call("Markup", "releaseSessions", { registrationContext, sessionIDs: [...sessions.values()] });
      sessions.clear();
      stubs.cookies.clear();
      return this.call(operation, paramsName, params, more);
    }
    const contexts = response.child("updateResponse") ?? response;
    this.handle = textAt(contexts, "portletContext/portletHandle") ?? this.handle;
    if (contexts.child("sessionContext")) sessions.set(this.handle, textAt(contexts, "sessionContext/sessionID"));
    return response;
  }

  /** The type must come first. States are never decoded, and the rest only once. */
  readLink(token) {
    expect(token).toMatch(/^wsrp_rewrite\?wsrp-urlType=[^|]*$/);
    const link = rawParameters(token);
    for (const name of ["url", "resourceID", "navigationalValues", "mode"])
      link[name] &&= decodeURIComponent(link[name]);
    return link;
  }

  follow({ navigationalState, navigationalValues, mode = this.mode }) {
    Object.assign(this, { state: navigationalState, mode });
    for (const [name, value] of navigationalValues?.split("&").map((pair) => pair.split("=")) ?? []) {
      this.portal.shared[name] = value;
    }
  }

  async markup() {
    return textAt(await this.call("getMarkup", "markupParams"), "markupContext/itemString");
  }

  async act(link, form) {
    this.follow(link);
    const { interactionState } = link;
    const interactionParams = {
      portletStateChange: this.stateChange,
      interactionState,
      formParameters: namedStrings(form),
    };
    const response = await this.call("performBlockingInteraction", "markupParams", {}, { interactionParams });
    expect(response.children).toHaveLength(1); // Either an update or a redirect.
    await this.update(response);
    return textAt(response, "redirectURL");
  }

  get stateChange() {
    return this.handle === this.offered ? "cloneBeforeWrite" : "readWrite";
  }

  async update(response) {
    this.state = all(response, "updateResponse/navigationalContext")[0]?.attribute("opaqueValue") ?? this.state;
    for (const event of all(response, "updateResponse/events")) {
      const payload = { raw: `<ping>${event.child("payload").firstChild.text}</ping>` };
      const events = {
        "@name": event.attribute("name"),
        "@xmlns:xs": "http://www.w3.org/2001/XMLSchema",
        "@type": "xs:string",
        payload,
      };
      for (const window of this.portal.windows.filter((one) => one.offered === this.offered)) {
        const eventParams = { "@portletStateChange": window.stateChange, events };
        const handled = await window.call("handleEvents", "markupParams", {}, { eventParams });
        expect(handled.children.map((child) => child.name)).toEqual(["updateResponse"]);
        await window.update(handled);
      }
    }
  }

  async resource({ resourceID, resourceState, resourceCacheability = "page" }) {
    const response = await this.call("getResource", "resourceParams", {
      "@resourceID": resourceID,
      "@portletStateChange": this.stateChange,
      "@resourceState": resourceState,
      "@resourceCacheability": resourceCacheability,
    });
    return textAt(response, "resourceContext/itemString");
  }
}

test("a journey from GateIn, by a visitor who then signs in", async () => {
  const shop = await startShop({ sessions: { initCookie: "perUser" } });
  const portal = await connect(shop.wsdl);
  const [cart, first, second] = ["Cart", "Branch", "Branch"].map((name) => new Window(portal, `shop.${name}`));
  await browseShop(shop, cart, first);
  await browseBranches(first, second);
  portal.user = "user-a";
  expect(await cart.view()).toMatchObject({ user: "user-a", item: "", name: "Ada" });

  const { stubs, registrationContext } = portal;
  const manage = (operation, request) =>
    stubs.call("PortletManagement", operation, { registrationContext, ...request });
  const exported = await manage("exportPortlets", { portletContext: { portletHandle: cart.handle }, lifetime: null });
  const importPortlet = { "@importID": "1", exportData: textAt(exported, "exportedPortlet/exportData") };
  const imported = await manage("importPortlets", { importContext: textAt(exported, "exportContext"), importPortlet });
  cart.handle = textAt(imported, "importedPortlets/newPortletContext/portletHandle");
  expect(await cart.view()).toMatchObject({ name: "Ada", colour: "red" });
  await stubs.call("Registration", "deregister", { registrationContext, userContext: null });
  await expect(cart.view()).rejects.toThrow("InvalidRegistration");
});

test("without initCookie, GateIn's windows each keep a session, and share none", async () => {
  const portal = await connect((await startShop()).wsdl);
  const [cart, branch] = ["Cart", "Branch"].map((name) => new Window(portal, `shop.${name}`));
  await cart.view();
  expect(await cart.submit("Save", { item: "Tea" })).toMatchObject({ item: "Tea" });
  expect(await branch.view()).toMatchObject({ item: "" });
});
