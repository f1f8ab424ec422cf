// Whether a portlet handles an event, and under which name.
import type { PortletDescription, ServiceDescription } from "../../../src/protocol/types.js";

const isWildcard = (declared: string): boolean => declared.endsWith(".");

function covers(declared: string, name: string): boolean {
  return isWildcard(declared) ? name.startsWith(declared) : name === declared;
}

/** An event's name, then the others that its producer says mean the same. */
export function namesOf(name: string, service: ServiceDescription): string[] {
  const sameEvent = (service.eventDescriptions ?? [])
    .map((event) => [event.name, ...(event.aliases ?? [])])
    .filter((names) => names.includes(name));
  return [...new Set([name, ...sameEvent.flat()])].filter((each) => each === name || !isWildcard(each));
}

/** The name that the recipient has declared for an event that goes by `names`, if it handles it at all. */
export function handledAs(
  names: string[],
  portlet: PortletDescription,
  service: ServiceDescription,
): string | undefined {
  const handled = portlet.handledEvents ?? [];
  if (handled.length === 0) return undefined;
  const candidates = [...names, ...names.flatMap((name) => namesOf(name, service))];
  const exact = candidates.find((name) => handled.includes(name));
  return exact ?? candidates.find((name) => handled.some((declared) => covers(declared, name)));
}
