// Liferay 6.2's consumer, the wsrp-portlet plugin on Axis 1, scripted from its source.
import { browseBranches, browseShop, rawParameters, ScriptedWindow, startShop } from "./journey.js";
import { all, AXIS, namedStrings, readServices, Stubs, textAt } from "./soap.js";

const template = (type, ...names) =>
  `wsrp_rewrite?wsrp-urlType=${type}${names.map((name) => `&wsrp-${name}={wsrp-${name}}`).join("")}/wsrp_rewrite`;
const STATE = ["navigationalState", "navigationalValues", "mode", "windowState"];
const TEMPLATES = {
  blockingActionTemplate: template("blockingAction", "interactionState", ...STATE),
  renderTemplate: template("render", ...STATE),
  resourceTemplate: template("resource", "url", "resourceID", "resourceState", "resourceCacheability"),
};

async function connect(wsdl) {
  // A service's first port decides its version.
  const services = await readServices(wsdl);
  const stubs = new Stubs(services.find(([port]) => port.version === 2) ?? services.at(-1), AXIS);
  const registrationData = { consumerName: "portal", consumerAgent: "Liferay.6.2", methodGetSupported: true };
  const registered = await stubs.call("Registration", "register", {
    registrationData,
    lifetime: null,
    userContext: null,
  });
  const registrationContext = { registrationHandle: textAt(registered, "registrationHandle") };
  const description = await stubs.call("ServiceDescription", "getServiceDescription", { registrationContext });
  if (textAt(description, "requiresInitCookie") !== "none")
    await stubs.call("Markup", "initCookie", { registrationContext });
  return { stubs, registrationContext, description, windows: [], shared: {} };
}

class Window extends ScriptedWindow {
  constructor(portal, handle) {
    super();
    const offered = all(portal.description, "offeredPortlets").find((p) => textAt(p, "portletHandle") === handle);
    const html = all(offered, "markupTypes").find((type) => textAt(type, "mimeType") === "text/html");
    Object.assign(this, { portal, handle, offered, namespace: `_WSRP_${portal.windows.push(this)}_` });
    this.modes = all(html, "modes").map((mode) => mode.text);
  }

  /** Only a render and a resource name the clone, and no fault makes it drop a session's id. */
  async call(operation, paramsName, params, more) {
    const { stubs, registrationContext, shared } = this.portal;
    const usesClone = operation === "getMarkup" || operation === "getResource";
    const host = { raw: '<ns2:host xmlns:ns2="http://www.liferay.com/wsrp">portal.example</ns2:host>' };
    const response = await stubs.call("Markup", operation, {
      registrationContext,
      portletContext: { portletHandle: (usesClone && this.clone) || this.handle },
      runtimeContext: {
        userAuthentication: "wsrp:password",
        portletInstanceKey: this.namespace,
        namespacePrefix: this.namespace,
        templates: textAt(this.offered, "doesUrlTemplateProcessing") === "true" ? TEMPLATES : undefined,
        sessionParams: this.session && { "@sessionID": this.session },
      },
      userContext: {
        userContextKey: "10158",
        profile: { name: { given: "Zoë" }, gender: "F", homeInfo: { online: {} } },
      },
      [paramsName]: {
        secureClientCommunication: false,
        locales: ["en_US", "zh_CN_#Hans"],
        mimeTypes: "text/html",
        mode: this.mode,
        windowState: "wsrp:normal",
        clientData: { "@requestVerb": "GET", extensions: host },
        navigationalContext: { "@opaqueValue": this.state, publicValues: namedStrings(shared) },
        validNewModes: ["wsrp:edit", "wsrp:help", "wsrp:view"],
        ...params,
      },
      ...more,
    });
    const contexts = response.child("updateResponse") ?? response;
    this.session = textAt(contexts, "sessionContext/sessionID") ?? this.session;
    this.clone = textAt(contexts, "portletContext/portletHandle") ?? this.clone;
    return response;
  }

  readLink(token) {
    return Object.fromEntries(
      Object.entries(rawParameters(token)).map(([name, value]) => [name, decodeURIComponent(value)]),
    );
  }

  follow({ navigationalState, navigationalValues = "", mode }) {
    this.state = navigationalState;
    if (this.modes.includes(mode)) this.mode = mode;
    for (const [, name, value] of navigationalValues.matchAll(/([^&=]+)=([^&=]*)/g)) this.portal.shared[name] = value;
  }

  /** After InvalidCookie it calls initCookie with no registration. */
  async markup() {
    const response = await this.call("getMarkup", "markupParams").catch(async (fault) => {
      if (fault.message !== "InvalidCookie") throw fault;
      await this.portal.stubs.call("Markup", "initCookie", { registrationContext: null });
      return this.call("getMarkup", "markupParams");
    });
    expect(textAt(response, "markupContext/requiresRewriting")).toBe("true");
    return textAt(response, "markupContext/itemString");
  }

  async act(link, form) {
    this.follow(link);
    const { interactionState } = link;
    const interactionParams = {
      portletStateChange: "cloneBeforeWrite",
      interactionState,
      formParameters: namedStrings(form),
    };
    const response = await this.call("performBlockingInteraction", "markupParams", {}, { interactionParams });
    await this.update(response);
    return textAt(response, "redirectURL");
  }

  async update(response) {
    this.state = all(response, "updateResponse/navigationalContext")[0]?.attribute("opaqueValue") || undefined;
    for (const event of all(response, "updateResponse/events")) {
      // An event's name is looked up among the descriptions, and one that is not there fails the action.
      const name = event.attribute("name");
      expect(all(this.portal.description, "eventDescriptions").map((one) => one.attribute("name"))).toContain(name);
      const payload = { raw: `<p:ping xmlns:p="urn:payload">${event.child("payload").firstChild.text}</p:ping>` };
      const eventParams = { "@portletStateChange": "cloneBeforeWrite", events: { "@name": name, payload } };
      for (const window of this.portal.windows.filter((one) => textAt(one.offered, "handledEvents") === name)) {
        await window.update(await window.call("handleEvents", "markupParams", {}, { eventParams }));
      }
    }
  }

  /** The cache level overwrites the state, and text is cut to as many bytes as it has characters. */
  async resource({ resourceID, resourceState, resourceCacheability }) {
    const response = await this.call("getResource", "resourceParams", {
      "@resourceID": resourceID,
      "@portletStateChange": "cloneBeforeWrite",
      "@resourceState": resourceCacheability ?? resourceState,
    });
    const text = textAt(response, "resourceContext/itemString");
    const bytes = text
      ? Buffer.from(text).subarray(0, text.length)
      : Buffer.from(textAt(response, "resourceContext/itemBinary"), "base64");
    return bytes.toString();
  }
}

test.each([{}, { urlTemplates: true, sessions: { initCookie: "perGroup" } }])(
  "a journey from Liferay, with %j",
  async (settings) => {
    const shop = await startShop(settings);
    const portal = await connect(shop.wsdl);
    const [cart, first, second] = ["Cart", "Branch", "Branch"].map((name) => new Window(portal, `shop.${name}`));
    portal.stubs.cookies.clear(); // As when its session moves to another node.
    expect(await cart.view()).toMatchObject({ user: "10158", host: "portal.example" });
    await browseShop(shop, cart, first);
    expect(await cart.submit("Save", { colour: "green" })).toMatchObject({ name: "Ada", colour: "green" });
    await browseBranches(first, second);

    // Its next action must not fail on a clone that has gone.
    const { stubs, registrationContext } = portal;
    await stubs.call("PortletManagement", "destroyPortlets", { registrationContext, portletHandles: cart.clone });
    expect(await cart.submit("Save", { colour: "grey" })).toMatchObject({ name: "", colour: "grey" });
  },
);
