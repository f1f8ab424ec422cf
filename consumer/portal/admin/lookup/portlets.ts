// The portlets that the producers offer, described in the reader's language.
import type { LocalizedString, PortletDescription } from "../../../../src/protocol/types.js";
import type { Connection } from "../../../client/remote/index.js";
import { localesOf, translate } from "../../../page/index.js";
import type { Screen } from "../../ui/index.js";
import type { AdminSite } from "./admin-site.js";
import { titleOf } from "./producers.js";

export interface OfferedPortlet {
  producer: string;
  producerTitle: string;
  handle: string;
  title: string;
  summary: string | undefined;
  keywords: string[];
  contentTypes: string[];
  modes: string[];
}

function describe(
  screen: Screen,
  site: AdminSite,
  producer: string,
  on: Connection,
  portlet: PortletDescription,
): OfferedPortlet {
  const locales = localesOf(screen.viewer.request.headers);
  const say = (text: LocalizedString | undefined): string | undefined =>
    translate(text, on.description, locales)?.trim();
  const { portletHandle: handle, markupTypes } = portlet;
  const known = site.snapshot.producers.get(producer);
  return {
    producer,
    producerTitle: known ? titleOf(known) : producer,
    handle,
    title: say(portlet.title) || say(portlet.displayName) || handle,
    summary: say(portlet.description),
    keywords: [...new Set((portlet.keywords ?? []).flatMap((keyword) => say(keyword) || []))],
    contentTypes: [...new Set(markupTypes.map(({ mimeType }) => mimeType.split(";")[0]!.trim().toLowerCase()))],
    modes: [...new Set(markupTypes.flatMap(({ modes }) => modes))],
  };
}

export function findOffered(
  screen: Screen,
  site: AdminSite,
  producer: string,
  handle: string,
): OfferedPortlet | undefined {
  const connection = site.clientOf(producer)?.connection;
  const portlet = connection?.portlets.get(handle);
  return portlet && describe(screen, site, producer, connection!, portlet);
}

/** In order of title. */
export function offeredPortlets(
  screen: Screen,
  site: AdminSite,
  producers = [...site.snapshot.producers.keys()],
): OfferedPortlet[] {
  const { compare } = new Intl.Collator(screen.text.locale, { numeric: true });
  return producers
    .flatMap((name) => {
      const connection = site.clientOf(name)?.connection;
      return [...(connection?.portlets.values() ?? [])].map((portlet) =>
        describe(screen, site, name, connection!, portlet),
      );
    })
    .sort((a, b) => compare(a.title, b.title));
}

export const withoutAccents = (text: string): string => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** Those that hold every word, whatever its case and accents. Matches in the title come first. */
export function search(portlets: OfferedPortlet[], query: string): OfferedPortlet[] {
  const words = withoutAccents(query).split(/\s+/).filter(Boolean);
  const holdsAll = (...texts: (string | undefined)[]): boolean => {
    const text = withoutAccents(texts.join(" "));
    return words.every((word) => text.includes(word));
  };
  const found = portlets.filter(({ title, keywords, summary, handle }) =>
    holdsAll(title, ...keywords, summary, handle),
  );
  return found.sort((a, b) => Number(holdsAll(b.title)) - Number(holdsAll(a.title)));
}
