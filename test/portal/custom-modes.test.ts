import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { homePage, place, testPortal } from "./setup.js";

const MODES = ["about", "print", "order_history", "config"];

const APPLICATION = {
  "app/WEB-INF/portlet.xml": `<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" version="2.0">
    <portlet><portlet-name>Modes</portlet-name><portlet-class>Modes</portlet-class>
      <supports><mime-type>text/html</mime-type>${MODES.map((mode) => `<portlet-mode>${mode}</portlet-mode>`).join("")}</supports>
    </portlet>
    ${MODES.map((mode) => `<custom-portlet-mode><portlet-mode>${mode}</portlet-mode></custom-portlet-mode>`).join("")}
  </portlet-app>`,
  "app/WEB-INF/classes/Modes.ts": `import { GenericPortlet } from "wsrp-portal";
    export default class Modes extends GenericPortlet {
      render(request, response) { response.write("<p>in " + request.getPortletMode() + "</p>"); }
    }`,
};

test("the title bar leads to a real portlet's custom modes, but not to those that are for designers", async () => {
  const producer = await startWsrp(["producer", "app"], { cwd: tempFolder(APPLICATION) });
  const pages = [homePage([place("a", { portlet: "app.Modes" })])];
  const portal = await testPortal({ wsdl: `${producer.url}/portlets?WSDL` }, { pages });
  const html = await portal.html();
  const follow = (label) => portal.html(new RegExp(`href="([^"]+)"[^>]*>${label}<`).exec(html)[1]);

  expect(await follow("About")).toContain("<p>in about</p>");
  expect(await follow("Print")).toContain("<p>in print</p>");
  expect(await follow("Order history")).toContain("<p>in order_history</p>");
  expect(html).not.toContain("Config");
});
