// `wsrp dev`: a producer in development mode, and a portal with one page of all its portlets.
import type { PortletDefinition } from "../../src/container/definitions.js";
import { runPair, type PairFlags } from "../server/pair.js";
import { announce, stopOnSignal } from "../server/run.js";
import { withApplication } from "./examine.js";

function pageOf(portlets: PortletDefinition[], title: string): object {
  const taken = new Set<string>();
  const windows = portlets.map(({ name, handle }) => {
    let id = name
      .replace(/[^A-Za-z0-9]+/g, "-")
      .replace(/^(?![A-Za-z])/, "w")
      .slice(0, 40);
    while (taken.has(id)) id += "-2";
    taken.add(id);
    return { id, producer: "dev", portlet: handle };
  });
  const columns = [0, 1].map((column) => windows.filter((_, i) => i % 2 === column)).filter((column) => column.length);
  return { name: "home", title, public: true, columns };
}

export async function develop(applications: string[], flags: PairFlags): Promise<void> {
  const described = await Promise.all(
    applications.map((path) => withApplication(path, {}, (found) => Promise.resolve(found.definition))),
  );
  const page = pageOf(
    described.flatMap(({ portlets }) => portlets),
    described.map(({ name }) => name).join(", "),
  );
  const { portal, producer, wsdl } = await runPair(flags, { applications, development: true }, (values, url) => {
    Object.assign(values, { title: "wsrp dev", producers: [{ name: "dev", wsdl: url }], pages: [page] });
  });
  stopOnSignal(portal, producer);
  announce(`Open ${flags.publicUrl?.replace(/\/$/, "") ?? portal.url}/pages/home`, [
    "Saving a file reloads the page. After you add a portlet to portlet.xml, start this again.",
    `Producer: ${wsdl}`,
  ]);
}
