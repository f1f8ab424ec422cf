// `c:forEach` and `c:forTokens`.
import { tokensOf } from "./fn.js";
import { itemsOf } from "./properties.js";
import type { Scopes } from "./scopes.js";
import type { Attributes } from "./urls.js";
import { toLong, toText } from "./values.js";

/** Yields once for each round, with `var` and `varStatus` set. Both are gone when the loop ends. */
export function* loop(scopes: Scopes, attributes: Attributes): Generator<unknown> {
  const [begin, end, step] = ["begin", "end", "step"].map((name) =>
    name in attributes ? toLong(attributes[name]) : undefined,
  );
  if ((begin ?? 0) < 0 || (step ?? 1) < 1) throw new RangeError("A loop needs begin >= 0 and step >= 1.");
  let items: unknown[] | undefined;
  if ("delims" in attributes) items = tokensOf(toText(attributes.items), toText(attributes.delims));
  else if ("items" in attributes) items = itemsOf(attributes.items);
  const last = items ? Math.min(items.length - 1, end ?? Infinity) : (end ?? -1);
  const expose = (current: unknown, status: unknown): void => {
    if (attributes.var) scopes.set(toText(attributes.var), current, "page");
    if (attributes.varStatus) scopes.set(toText(attributes.varStatus), status, "page");
  };
  try {
    for (let index = begin ?? 0, count = 1; index <= last; index += step ?? 1, count++) {
      const current = items ? items[index] : index;
      expose(current, {
        current,
        index,
        count,
        first: count === 1,
        last: index + (step ?? 1) > last,
        begin,
        end,
        step,
      });
      yield current;
    }
  } finally {
    expose(null, null);
  }
}
