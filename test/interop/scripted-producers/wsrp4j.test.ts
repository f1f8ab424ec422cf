// A WSRP 1.0 producer scripted from the source of a WSRP4J engine that was adapted to another portal. It is not WSRP4J.
import { token } from "../../page/page-host.js";
import { fault, markup, scriptedProducer } from "../../support/scripted-producer.js";
import { Browser, field, onAxis, portalFor, servletSessions } from "./journey.js";

const LOCALES = ["de", "en"];
const TYPE = { mimeType: "text/html", modes: ["wsrp:view"], windowStates: ["wsrp:normal"], locales: LOCALES };

async function wsrp4j() {
  const { sessionOf, find, sessions } = servletSessions();
  /** It matches the request against the description, and begins a session only in initCookie. */
  function check({ markupParams, userContext }, call) {
    const user = userContext.userContextKey;
    const session = find(call.headers) ?? fault("InvalidCookie")();
    if (!markupParams.mimeTypes.includes(TYPE.mimeType)) fault("UnsupportedMimeType")();
    if (!TYPE.modes.includes(markupParams.mode)) fault("UnsupportedMode")();
    if (!TYPE.windowStates.includes(markupParams.windowState)) fault("UnsupportedWindowState")();
    const locale = LOCALES.find((its) => markupParams.locales.some((wanted) => wanted.startsWith(its)));
    return { user, session, locale: locale ?? fault("UnsupportedLocale")() };
  }
  const page = ({ user, session, locale }, message = "") =>
    markup(`<p>${user}, ${locale}: ${session.total ?? 0}${message}</p>
      <form method="post" action="${token("blockingAction", { interactionState: "add" })}"></form>`);
  const producer = await scriptedProducer({
    versions: [1],
    portlets: [{ portletHandle: "0.1", groupID: "sums", markupTypes: [TYPE] }],
    description: { requiresRegistration: true, requiresInitCookie: "perGroup" },
    handlers: onAxis({
      initCookie: (_, call) => (sessionOf(call), {}),
      getMarkup: (request, call) => page(check(request, call)),
      performBlockingInteraction(request, call) {
        const checked = check(request, call);
        const amount = Number(field(request.interactionParams.formParameters, "amount"));
        checked.session.total = (checked.session.total ?? 0) + amount;
        return { updateResponse: { ...page(checked, " €, added"), navigationalContext: { opaqueValue: "added" } } };
      },
    }),
  });
  return Object.assign(producer, { sessions });
}

test("an anonymous visitor's journey through WSRP4J's portlet", async () => {
  const producer = await wsrp4j();
  const browser = new Browser(await portalFor(producer, { sum: "0.1" }), { "accept-language": "fr-CA" });
  expect(await browser.open()).toContain("wsrp:minimal, de: 0<");
  expect(await browser.submit("sum", { amount: "2" })).toContain(": 2 €, added<");
  expect(await browser.open(browser.path)).toContain(": 2<");
  expect(await browser.open("/pages/home/sum.smaximized")).toContain(": 2<");
  producer.sessions.clear();
  expect(await browser.submit("sum", { amount: "3" })).toContain(": 3 €, added<");
  expect(producer.callsTo("initCookie")).toHaveLength(2);
});
