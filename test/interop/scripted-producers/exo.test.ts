// A producer scripted from the source of eXo's portlet container 2.x. It is not eXo.
import { codesOf, runProbe } from "../../probe/run.js";
import { fault, markup, scriptedProducer } from "../../support/scripted-producer.js";
import { Browser, field, portalFor } from "./journey.js";

const HANDLE = "notes/Notes";

async function exo() {
  const [states, sessions, titles] = [new Map(), new Map(), new Map()];
  let serial = 0;
  /** Parameters stay at the producer, and the state in a URL is only their key. */
  const keep = (parameters) => (states.set(`state${++serial}`, parameters), `state${serial}`);

  /** It fills the consumer's template, with modes that lack their prefix, and then appends the parameters as well. */
  function url(template, parameters, mode = "") {
    const values = { navigationalState: keep(parameters), mode };
    return `${template.replace(/\{wsrp-(\w+)\}/g, (_, name) => values[name] ?? "")}&${new URLSearchParams(parameters)}`;
  }

  const inSession = (handler) => (request) => {
    const { sessionParams, templates } = request.runtimeContext;
    const { navigationalContext } = request.markupParams;
    if (!sessionParams || !navigationalContext)
      fault("OperationFailed", "Error 'java.lang.NullPointerException'on a PRODUCER side")();
    const sessionID = sessionParams.sessionID ?? `session${++serial}`;
    if (!sessionParams.sessionID) sessions.set(sessionID, {});
    const session = sessions.get(sessionID) ?? fault("InvalidSession")();
    session.templates = templates ?? session.templates;
    return handler(request, session, states.get(navigationalContext.opaqueValue) ?? {}, { sessionID, expires: 900 });
  };

  const producer = await scriptedProducer({
    portlets: [{ portletHandle: HANDLE, doesUrlTemplateProcessing: true, templatesStoredInSession: true }],
    description: { requiresRegistration: true },
    handlers: {
      getMarkup: inSession(({ portletContext, markupParams }, { templates }, parameters, sessionContext) => {
        const { renderTemplate = templates.defaultTemplate, blockingActionTemplate = renderTemplate } = templates;
        const title = titles.get(portletContext.portletHandle) ?? "Notes";
        const html = `<p>${title}, ${markupParams.mode}, page ${parameters.page ?? 1}</p>
          <a href="${url(renderTemplate, { page: "2" })}">Next</a> <a href="${url(renderTemplate, {}, "edit")}">Rename</a>
          <form method="post" action="${url(blockingActionTemplate, { op: "save" })}"></form>`;
        // The markup comes twice, as text and as bytes.
        return markup(html, { itemBinary: Buffer.from(html), requiresRewriting: false }, { sessionContext });
      }),
      performBlockingInteraction: inSession(({ portletContext, interactionParams }, _, __, sessionContext) => {
        const { portletStateChange, formParameters } = interactionParams;
        if (portletStateChange === "readOnly") fault("PortletStateChangeRequired")();
        const portletHandle =
          portletStateChange === "readWrite" ? portletContext.portletHandle : `${HANDLE}/${++serial}`;
        titles.set(portletHandle, field(formParameters, "title"));
        const navigationalContext = { opaqueValue: keep({}) };
        return {
          updateResponse: {
            sessionContext,
            portletContext: { portletHandle },
            navigationalContext,
            newMode: "wsrp:view",
          },
        };
      }),
    },
  });
  return Object.assign(producer, { sessions, titles });
}

test("a visitor's journey through eXo's portlet", async () => {
  const producer = await exo();
  const portal = await portalFor(producer, { notes: HANDLE });
  const browser = new Browser(portal);
  expect(await browser.open()).toContain("Notes, wsrp:view, page 1");
  expect(await browser.click("notes", "Next")).toContain("Notes, wsrp:view, page 2");
  expect(await browser.click("notes", "Rename")).toContain("Notes, wsrp:edit");
  expect(await browser.submit("notes", { title: "Mine" })).toContain("Mine, wsrp:view");
  producer.sessions.clear();
  expect(await browser.submit("notes", { title: "Ours" })).toContain("Ours, wsrp:view");
  expect(producer.titles.size).toBe(1);
  expect(await new Browser(portal).open()).toContain("Notes, wsrp:view");
  expect(producer.requests("getMarkup").filter((request) => !request.runtimeContext.sessionParams)).toHaveLength(1);
});

test("the probe renders eXo's portlet, and says what it needs", async () => {
  expect(codesOf(await runProbe(await exo()))).toEqual(["warning optional-elements"]);
});
