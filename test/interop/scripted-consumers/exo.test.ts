// The consumer of eXo Portal 2, scripted from its source. Later versions of eXo use GateIn's.
import { browseBranches, browseShop, rawParameters, ScriptedWindow, startShop } from "./journey.js";
import { all, JAXB, namedStrings, readServices, Stubs, textAt } from "./soap.js";

async function connect(wsdl) {
  const stubs = new Stubs((await readServices(wsdl))[0], JAXB);
  const registrationData = {
    consumerName: "www.exoplatform.org",
    consumerAgent: "exoplatform.1.0",
    methodGetSupported: false,
  };
  const registered = await stubs.call("Registration", "register", {
    registrationData,
    lifetime: null,
    userContext: null,
  });
  const registrationContext = { registrationHandle: textAt(registered, "registrationHandle") };
  const description = await stubs.call("ServiceDescription", "getServiceDescription", { registrationContext });
  const handles = all(description, "offeredPortlets/portletHandle").map((handle) => handle.text);
  return { stubs, registrationContext, handles, windows: [], shared: {} };
}

class Window extends ScriptedWindow {
  constructor(portal, name) {
    super();
    // It takes a handle apart as application/portlet, and then finds no description for one of another form.
    const handle = portal.handles.find((one) => one.split("/")[1] === name);
    expect(handle).toBeDefined();
    Object.assign(this, { portal, handle, id: `-80670${portal.windows.push(this)}_A629` });
  }

  /** The handle is made anew for each call, so a clone's is lost. */
  async call(operation, paramsName, params, more) {
    const response = await this.portal.stubs.call("Markup", operation, {
      registrationContext: this.portal.registrationContext,
      portletContext: { portletHandle: `${this.handle}/${this.id}` },
      runtimeContext: {
        userAuthentication: "none",
        portletInstanceKey: `${this.handle}/${this.id}`,
        namespacePrefix: "wsrp_rewrite_",
        sessionParams: { "@sessionID": this.session },
      },
      userContext: { userContextKey: "dummyUserContextKey" },
      [paramsName]: {
        secureClientCommunication: false,
        locales: "en_US",
        mimeTypes: ["text/html", "text/wml"],
        mode: this.mode,
        windowState: "wsrp:normal",
        navigationalContext: { "@opaqueValue": this.state, publicValues: namedStrings(this.portal.shared) },
        ...params,
      },
      ...more,
    });
    const contexts = response.child("updateResponse") ?? response;
    this.session = textAt(contexts, "sessionContext/sessionID") ?? this.session;
    this.state = contexts.child("navigationalContext")?.attribute("opaqueValue") ?? this.state;
    return response;
  }

  readLink(token) {
    return Object.fromEntries(
      Object.entries(rawParameters(token)).map(([name, value]) => [name, decodeURIComponent(value)]),
    );
  }

  /** A state that a link lacks stays as it was. */
  follow({
    navigationalState = this.state,
    interactionState = this.interactionState,
    mode = this.mode,
    navigationalValues,
  }) {
    Object.assign(this, { state: navigationalState, interactionState, mode });
    if (navigationalValues) Object.assign(this.portal.shared, Object.fromEntries([navigationalValues.split("=")]));
  }

  /** It unboxes both flags, and so fails where one is left out. */
  async markup() {
    const context = (await this.call("getMarkup", "markupParams")).child("markupContext");
    expect([textAt(context, "useCachedItem"), textAt(context, "requiresRewriting")]).toEqual(["false", "true"]);
    return textAt(context, "itemString");
  }

  async act(link, form) {
    this.follow(link);
    const { interactionState } = this;
    const interactionParams = {
      portletStateChange: "cloneBeforeWrite",
      interactionState,
      formParameters: namedStrings(form),
    };
    const response = await this.call("performBlockingInteraction", "markupParams", {}, { interactionParams });
    for (const event of all(response, "updateResponse/events")) {
      const payload = { raw: `<ping>${event.child("payload").firstChild.text}</ping>` };
      const eventParams = {
        "@portletStateChange": "cloneBeforeWrite",
        events: { "@name": event.attribute("name"), payload },
      };
      for (const window of this.portal.windows.filter((one) => one.handle === this.handle)) {
        await window.call("handleEvents", "markupParams", {}, { eventParams });
      }
    }
    return textAt(response, "redirectURL");
  }

  async resource({ resourceID, resourceState }) {
    const params = { "@resourceID": resourceID, "@portletStateChange": "readOnly", "@resourceState": resourceState };
    return textAt(await this.call("getResource", "resourceParams", params), "resourceContext/itemString");
  }
}

test("a journey from eXo", async () => {
  const shop = await startShop();
  const portal = await connect(shop.wsdl);
  const [cart, first, second] = ["Cart", "Branch", "Branch"].map((name) => new Window(portal, name));
  expect(await cart.view()).toMatchObject({ user: "" });
  await browseShop(shop, cart, first);
  await browseBranches(first, second);
});
