// The portal of `wsrp dev`: one page of all the producer's portlets, made anew when they change.
import type { IncomingMessage, ServerResponse } from "node:http";
import { isDeepStrictEqual } from "node:util";
import { createPortal, portalSettings, type Identity, type PortalSettings } from "../../consumer/portal/index.js";
import type { Catalog, PortletDefinition } from "../../src/container/definitions.js";
import type { Host, Service } from "../../src/service.js";
import { parseSettings } from "../../src/settings/parse.js";

/** Who the page is shown to. */
export interface ViewAs {
  user?: string;
  roles: string[];
  locale?: string;
}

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
  return { name: "home", title, public: true, columns: columns.length ? columns : [[]] };
}

function identityOf({ user, roles }: ViewAs): Identity | undefined {
  if (user === undefined) return undefined;
  const person = { id: `dev ${user}`, name: user, displayName: user, roles, administrator: false };
  return { identify: () => Promise.resolve(person), links: () => ({}) };
}

/** `catalog` gives what the producer offers now. */
export async function startDevelopmentPortal(
  settings: PortalSettings,
  host: Host,
  catalog: () => Catalog,
  viewAs: ViewAs,
): Promise<Service> {
  const open = ({ applications, portlets }: Catalog): ReturnType<typeof createPortal> => {
    const page = pageOf([...portlets.values()], [...applications.keys()].join(", "));
    const { pages } = parseSettings(portalSettings, { pages: [page] }, "wsrp dev");
    return createPortal({ ...settings, pages }, host, identityOf(viewAs));
  };
  let shown = catalog();
  let portal = await open(shown);
  let updating = Promise.resolve();

  async function update(): Promise<void> {
    const [before, old] = [shown, portal];
    shown = catalog();
    if (shown === before || isDeepStrictEqual(shown, before)) return;
    portal = await open(shown);
    await old.close();
  }

  function listener(request: IncomingMessage, response: ServerResponse): void {
    if (viewAs.locale) request.headers["accept-language"] = viewAs.locale;
    updating = updating
      .then(update)
      .catch((error: unknown) => host.log.error({ err: error }, "the page could not follow the descriptor"))
      .then(() => void portal.listener(request, response));
  }

  return { listener, close: () => updating.then(() => portal.close()) };
}
