// What a set of portlets has to explain to a consumer: their categories, custom modes, locales and events.
import type { Catalog, Described, PortletDefinition } from "../../src/container/definitions.js";
import type { EventDescription, ItemDescription, ServiceDescription } from "../../src/protocol/types.js";
import { schemaTypeOf } from "../markup/event-payload.js";
import { MODES, WINDOW_STATES, type Naming } from "../markup/modes.js";
import type { ConsumerData } from "../state/registrations.js";
import type { Texts } from "./texts.js";

type Vocabulary = Pick<
  ServiceDescription,
  | "userCategoryDescriptions"
  | "customModeDescriptions"
  | "customWindowStateDescriptions"
  | "locales"
  | "eventDescriptions"
>;

const distinct = <T>(items: T[]): T[] => [...new Set(items)];

/** Where applications declare one name twice, the first counts. */
const byName = <T extends Described>(items: T[]): Map<string, T> => new Map(items.toReversed().map((i) => [i.name, i]));

export function describeVocabulary(
  catalog: Catalog,
  portlets: PortletDefinition[],
  consumer: ConsumerData | undefined,
  texts: Texts,
): Vocabulary {
  const applications = distinct(portlets.map((p) => p.application)).map((name) => catalog.applications.get(name)!);
  const supports = portlets.flatMap((portlet) => portlet.supports);

  const describe = (names: string[], declared: Described[], write = (name: string) => name): ItemDescription[] => {
    const known = byName(declared);
    return distinct(names).map((name) => ({
      itemName: write(name),
      description: texts.of(known.get(name)?.description ?? {}) ?? { value: name, lang: "en" },
    }));
  };
  const describeCustom = (
    naming: Naming,
    names: string[],
    declared: Described[],
    spelt?: string[],
  ): ItemDescription[] =>
    describe(
      names.filter((name) => !naming.isStandard(name)),
      declared,
      (name) => naming.write(name, spelt),
    );

  const roles = applications.flatMap((application) => application.roles);
  const events = [...byName(applications.flatMap((application) => application.events)).values()].reverse();
  // Liferay fails the action that publishes an event with no description. A name that ends in a dot is a wildcard.
  const undefinedEvents = distinct(portlets.flatMap((p) => [...p.publishingEvents, ...p.processingEvents])).filter(
    (name) => !name.endsWith(".") && !events.some((event) => event.name === name || event.aliases.includes(name)),
  );
  return {
    userCategoryDescriptions: describe(
      roles.map((role) => role.name),
      roles,
    ),
    customModeDescriptions: describeCustom(
      MODES,
      supports.flatMap((s) => s.modes),
      applications.flatMap((a) => a.customModes),
      consumer?.modes,
    ),
    customWindowStateDescriptions: describeCustom(
      WINDOW_STATES,
      supports.flatMap((s) => s.windowStates),
      applications.flatMap((a) => a.customWindowStates),
      consumer?.windowStates,
    ),
    locales: distinct(portlets.flatMap((portlet) => [...portlet.locales, ...Object.keys(portlet.title)])).filter(
      Boolean,
    ),
    eventDescriptions: [
      ...events.map((event): EventDescription => ({
        name: event.name,
        aliases: event.aliases,
        description: texts.of(event.description),
        type: schemaTypeOf(event.valueType),
      })),
      ...undefinedEvents.map((name) => ({ name })),
    ],
  };
}
