// Apache WSRP4J's proxy portlet, which speaks 1.0, scripted from its source.
import { browseShop, rawParameters, ScriptedWindow, startShop } from "./journey.js";
import { AXIS, namedStrings, readServices, Stubs, textAt } from "./soap.js";

async function connect(wsdl) {
  // Its settings hold the address of each port, which an administrator copies from the WSDL.
  const stubs = new Stubs(
    (await readServices(wsdl)).find(([port]) => port.version === 1),
    AXIS,
  );
  const registered = await stubs.call("Registration", "register", {
    consumerName: "WSRP4J Proxy Portlet",
    consumerAgent: "WSRP4J.0.5",
    methodGetSupported: false,
  });
  const registrationContext = { registrationHandle: textAt(registered, "registrationHandle") };
  const description = await stubs.call("ServiceDescription", "getServiceDescription", { registrationContext });
  return { stubs, registrationContext, handle: textAt(description, "offeredPortlets/portletHandle") };
}

class Window extends ScriptedWindow {
  constructor(portal, key) {
    super();
    Object.assign(this, { portal, key, handle: portal.handle });
  }

  /** Only a render has a prefix. It sends a user even when there is none, and never drops a session's id. */
  async call(operation, more) {
    const response = await this.portal.stubs.call("Markup", operation, {
      registrationContext: this.portal.registrationContext,
      portletContext: { portletHandle: this.handle },
      runtimeContext: {
        userAuthentication: "wsrp:password",
        portletInstanceKey: this.key,
        namespacePrefix: operation === "getMarkup" ? `Pluto_${this.key}_` : undefined,
        sessionID: this.session,
      },
      userContext: { userContextKey: "dummyUserContextKey" },
      markupParams: {
        secureClientCommunication: false,
        locales: ["en", "de"],
        mimeTypes: "text/html",
        mode: this.mode,
        windowState: "wsrp:normal",
        navigationalState: this.state,
      },
      ...more,
    });
    const contexts = response.child("updateResponse") ?? response;
    this.session = textAt(contexts, "sessionContext/sessionID") ?? this.session;
    this.handle = textAt(contexts, "portletContext/portletHandle") ?? this.handle;
    return response;
  }

  /** The type is the first of these words that stands anywhere in the token. Only its proxy decodes anything. */
  readLink(token) {
    const link = rawParameters(token);
    const urlType = ["blockingAction", "render", "resource"].find((word) => token.includes(word));
    return { ...link, urlType, url: link.url && decodeURIComponent(link.url) };
  }

  follow({ navigationalState, mode }) {
    this.state = navigationalState;
    if (["wsrp:view", "wsrp:edit", "wsrp:help"].includes(mode)) this.mode = mode;
  }

  /** Markup without a type or a locale is refused. */
  async markup() {
    const context = (await this.call("getMarkup")).child("markupContext");
    expect(context.children.map((child) => child.name)).toEqual(expect.arrayContaining(["mimeType", "locale"]));
    return textAt(context, "markupString");
  }

  async act(link, form) {
    this.follow(link);
    const portletStateChange = this.handle === this.portal.handle ? "cloneBeforeWrite" : "readWrite";
    const interactionParams = {
      portletStateChange,
      interactionState: link.interactionState,
      formParameters: namedStrings(form),
    };
    const response = await this.call("performBlockingInteraction", { interactionParams });
    this.state = textAt(response, "updateResponse/navigationalState");
    return textAt(response, "redirectURL");
  }
}

test("a journey from WSRP4J", async () => {
  const shop = await startShop();
  const portal = await connect(shop.wsdl);
  const [cart, other] = [new Window(portal, "a"), new Window(portal, "b")];
  expect(await cart.view()).toMatchObject({ user: "" });
  await browseShop(shop, cart, other);

  // The markup that sends a browser on, after an action that both clones and redirects, is the producer's own.
  await other.submit("Send", { name: "Ada", go: "https://example.com/" });
  expect(other.shown).toContain('href="https://example.com/"');
});
