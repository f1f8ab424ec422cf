// The revision check at the top of the forms of pages and producers. Call one before the form's fields are written.
import type { Html } from "../../../../src/text/html.js";
import {
  portalPageSettings,
  writtenPage,
  type PortalPage,
  type SitePage,
  type SiteProducer,
  type WrittenSettings,
} from "../../site/index.js";
import type { Screen } from "../../ui/index.js";
import { staleGuard, type FormValues } from "../widgets/index.js";
import type { AdminSite } from "./admin-site.js";
import { storedRevision } from "./pages.js";
import { storedPart } from "./producers.js";

/** `valuesOf` gives what the form starts with, for any version of the page. */
export function pageGuard(
  { form }: Screen,
  site: AdminSite,
  found: SitePage,
  valuesOf?: (page: PortalPage) => FormValues,
): Promise<Html> {
  const edited = {
    kind: "page",
    subject: found.key,
    revision: storedRevision(found),
    settings: writtenPage(found.page),
  } as const;
  return staleGuard(
    form,
    site.history,
    edited,
    valuesOf && ((settings) => valuesOf(portalPageSettings.parse(settings))),
  );
}

export function producerGuard(
  { form }: Screen,
  site: AdminSite,
  producer: SiteProducer,
  valuesOf?: (written: WrittenSettings) => FormValues,
): Promise<Html> {
  const { revision, written } = storedPart(producer);
  return staleGuard(
    form,
    site.history,
    { kind: "producer", subject: producer.name, revision, settings: written },
    valuesOf,
  );
}
