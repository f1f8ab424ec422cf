import type { MarkupSupport } from "../../src/container/definitions.js";
import { covers } from "../../src/container/media-types.js";

/** What a wildcard is offered as: the first of these that it covers. */
const MARKUP_TYPES = ["text/html", "application/xhtml+xml", "image/svg+xml"];

/**
 * What a portlet supports, by concrete type. Consumers look a type up by its name: GateIn refuses a description that
 * has the full wildcard, and like Liferay finds no modes for HTML under `text/*`.
 */
export function concreteSupports(supports: MarkupSupport[]): MarkupSupport[] {
  const types = supports.map(({ mimeType }) => MARKUP_TYPES.find((type) => covers(mimeType, type)) ?? mimeType);
  return [...new Set(types)].map((mimeType) => {
    const covering = supports.filter((support) => covers(support.mimeType, mimeType));
    return {
      mimeType,
      modes: [...new Set(covering.flatMap((support) => support.modes))],
      windowStates: [...new Set(covering.flatMap((support) => support.windowStates))],
    };
  });
}
