import { GenericPortlet, html, PortletSession, ResourceURL } from "wsrp-portal";

const { APPLICATION_SCOPE } = PortletSession;

/** Shows all that it knows as `<dd id="name">`, and has one link or form for each thing that a portlet can ask for. */
export default class Shop extends GenericPortlet {
  doDispatch(request, response) {
    const facts = {
      mode: request.getPortletMode(),
      user: request.getRemoteUser(),
      host: request.getProperty("Host"),
      ...Object.fromEntries(["page", "city", "did", "heard"].map((name) => [name, request.getParameter(name)])),
      ...Object.fromEntries(["name", "colour"].map((name) => [name, request.preferences.getValue(name, "")])),
      item: request.getPortletSession(false)?.getAttribute("item", APPLICATION_SCOPE),
    };
    const report = (level) =>
      response.createResourceURL({ year: "2024" }).setResourceID("a/b c").setCacheability(level);
    const links = {
      Next: response.createRenderURL({ page: "2" }),
      Home: response.createRenderURL(),
      Edit: response.createRenderURL().setPortletMode("edit"),
      City: response.createRenderURL({ city: "New York" }),
      Save: response.createActionURL({ did: "save" }),
      Send: response.createActionURL(),
      Script: response.encodeURL("/js/renderer.js"),
      Report: report(ResourceURL.PAGE),
      Archive: report(ResourceURL.FULL),
    };
    for (const [name, value] of Object.entries(facts)) response.write(html`<dd id="${name}">${value ?? ""}</dd>\n`);
    for (const [label, url] of Object.entries(links)) response.write(html`<a href="${url}">${label}</a>\n`);
  }

  async processAction(request, response) {
    const given = (name) => request.getParameter(name);
    if (given("did")) response.setRenderParameter("did", given("did"));
    if (given("item")) request.getPortletSession().setAttribute("item", given("item"), APPLICATION_SCOPE);
    if (given("ping")) response.setEvent("ping", given("ping"));
    if (given("go")) response.sendRedirect(given("go"));
    for (const name of ["name", "colour"].filter(given)) {
      request.preferences.setValue(name, given(name));
      await request.preferences.store();
    }
  }

  processEvent(request, response) {
    response.setRenderParameter("heard", request.getEvent().getValue());
  }

  serveResource(request, response) {
    response.setContentType("text/csv");
    response.write(`${request.getResourceID()};${request.getParameter("year")};Zoë €`);
  }
}
