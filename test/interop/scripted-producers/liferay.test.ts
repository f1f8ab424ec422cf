// A producer scripted from the source of Liferay's WSRP plugin (6.x) and of its portlet URLs. It is not Liferay.
import { codesOf, runProbe } from "../../probe/run.js";
import { markup, raw, scriptedProducer } from "../../support/scripted-producer.js";
import { Browser, field, onAxis, portalFor, servletSessions } from "./journey.js";

const extension = (name, value) =>
  `<w:extensions><n:extension n:name="${name}" xmlns:n="http://www.liferay.com/wsrp">${value}</n:extension></w:extensions>`;

/** Every parameter of every kind of URL travels in the navigational state. */
function url(type, parameters = {}, more = "") {
  const state = btoa(new URLSearchParams(parameters).toString()).replace(/[+/=]/g, (c) => "-_*"["+/=".indexOf(c)]);
  const cacheability = type === "resource" ? "wsrp-resourceCacheability=cacheLevelPage&" : "";
  return `wsrp_rewrite?wsrp-urlType=${type}&${more}${cacheability}wsrp-navigationalState=${state}/wsrp_rewrite`;
}

function parametersOf({ clientData, navigationalContext }) {
  if (!clientData) throw new TypeError();
  const state = navigationalContext?.opaqueValue ?? "";
  return new URLSearchParams(atob(state.replace(/[-_*]/g, (c) => "+/="["-_*".indexOf(c)])));
}

function page(parameters, session, message = "") {
  const back = url("render", { tab: "saved" });
  const html = `<p>Tab ${parameters.get("tab") ?? "first"}; guests: ${session.guests ?? "none"} ${message}</p>
    <a href="${url("render", { tab: "second" }, "wsrp-windowState=wsrp%3Anormal&wsrp-fragmentID=#p_guests&")}">Second</a>
    <a href="${url("resource", { year: "2023" })}">2023</a> <a href="${url("resource", { year: "2024" })}">2024</a>
    <a href="/c/portal/login?redirect=${encodeURIComponent(back)}">Sign in</a>
    <form method="post" action="${url("blockingAction", { "javax.portlet.action": "add" })}"></form>`;
  return markup(html, { mimeType: "text/html; charset=UTF-8" });
}

async function liferay(version) {
  const { sessionOf, sessions } = servletSessions();
  const producer = await scriptedProducer({
    versions: [version],
    ports: ["ServiceDescription", "Markup"],
    description: { requiresInitCookie: "perGroup" },
    http: (_, response) => response.setHeader("content-type", "text/css").end(".guests {}"),
    handlers: onAxis({
      initCookie: (_, call) => (sessionOf(call), {}),
      getMarkup: ({ markupParams }, call) => page(parametersOf(markupParams), sessionOf(call)),
      performBlockingInteraction({ markupParams, interactionParams: { formParameters, uploadContexts = [] } }, call) {
        const [parameters, session] = [parametersOf(markupParams), sessionOf(call)];
        // It cuts the header at its semicolons, and leaves any quotes in the names.
        const files = uploadContexts.map(({ mimeAttributes }) => mimeAttributes[0].value.split(";").slice(1, 3));
        const photo = files
          .find(([name]) => name.trim() === "name=photo")?.[1]
          .replace("filename=", "")
          .trim();
        const name = field(formParameters, "name");
        if (!name) return { updateResponse: page(parameters, session, "Name is required") };
        session.guests = photo ? `${name} (${photo})` : name;
        return { redirectURL: url("render", { tab: "saved" }) };
      },
      getResource({ resourceParams }) {
        const itemString = `año,${parametersOf(resourceParams).get("year")}`;
        const clientAttributes = [
          { name: "Content-Disposition", value: 'attachment; filename="guests.csv"' },
          { name: "Content-Length", value: "3" },
        ];
        return { resourceContext: { mimeType: "text/csv", itemString, requiresRewriting: true, clientAttributes } };
      },
    }),
  });
  const extensions = [
    extension("css-class-wrapper", "guests-portlet"),
    extension("footer-portlet-css", `${producer.url}/guests/main.css?t=1`),
    extension("header-portlet-css", `${producer.url}/guests/main.css?t=1`),
  ];
  const windowStates = ["wsrp:exclusive", "wsrp:maximized", "wsrp:normal", "wsrp:pop_up"];
  producer.portlets = [{ portletHandle: "1_WAR_guests", modes: ["wsrp:view"], windowStates }];
  // They are added as text, since no schema declares them and what our codec writes is validated.
  producer.handlers.getServiceDescription = (request, call) => {
    const xml = call.write(producer.usual.getServiceDescription());
    return raw(xml.replace("</w:offeredPortlets>", `${extensions.join("")}$&`))(request, call);
  };
  return Object.assign(producer, { sessions });
}

test.each([1, 2])("a visitor's journey through Liferay's portlet, in WSRP %i.0", async (version) => {
  const producer = await liferay(version);
  const browser = new Browser(await portalFor(producer, { guests: "1_WAR_guests" }));
  await browser.open();
  const styles = [...browser.window("guests").matchAll(/<link [^>]*href="([^"]*)"/g)];
  expect(styles).toHaveLength(1);
  expect(await (await browser.fetch(styles[0][1])).text()).toBe(".guests {}");
  expect(browser.href("guests", "Second")).toMatch(/#p_guests$/);
  expect(await browser.click("guests", "Second")).toContain("Tab second");

  expect(await browser.submit("guests", { name: "" })).toContain("Name is required");
  expect(await browser.open(browser.path)).not.toContain("Name is required");
  expect(await browser.submit("guests", { name: "Zoë 😀" })).toContain("Tab saved; guests: Zoë 😀");
  const form = new FormData();
  form.set("name", "Ann");
  form.set("photo", new Blob(["png"], { type: "image/png" }), "at home; 2.png");
  expect(await browser.submit("guests", form)).toContain("guests: Ann (at home_ 2.png)");

  await browser.open();
  const wayBack = new URL(browser.href("guests", "Sign in"), browser.url).searchParams.get("redirect");
  expect(await browser.open(wayBack)).toContain("Tab saved");
  expect(producer.sessions.size).toBe(1);
});

test("Liferay's downloads differ by the navigational state in their tokens", async () => {
  const browser = new Browser(await portalFor(await liferay(2), { guests: "1_WAR_guests" }));
  await browser.open();
  for (const year of ["2023", "2024"]) {
    const response = await browser.download("guests", year);
    expect([response.headers.get("content-disposition"), await response.text()]).toEqual([
      'attachment; filename="guests.csv"',
      `año,${year}`,
    ]);
  }
});

test("the probe renders Liferay's portlet, and objects only to the encoded token", async () => {
  const report = await runProbe(await liferay(2));
  expect(codesOf(report)).toEqual(["error broken-token", "warning unnamed-resource"]);
  expect(report.findings[0].message).toMatch(/percent-encoded/);
});
