// The annotations of JSR 286, as standard decorators.
import type { QName } from "./event.js";
import type { Done } from "./portlet.js";
import type { ActionRequest, EventRequest, RenderRequest } from "./request.js";
import type { ActionResponse, EventResponse, RenderResponse } from "./response.js";

type Kind = "mode" | "action" | "event";
type Handler = (request: unknown, response: unknown) => Done;
type Decorator<Request, Response> = <This extends object>(
  method: (this: This, request: Request, response: Response) => Done,
  context: ClassMethodDecoratorContext<This>,
) => void;

const registered = new WeakMap<object, Record<Kind, Map<string, Handler>>>();

/** The decorated methods of a portlet, bound to it, by the name that they handle. */
export function handlersOf(portlet: object, kind: Kind): ReadonlyMap<string, Handler> | undefined {
  return registered.get(portlet)?.[kind];
}

function decorator<Request, Response>(kind: Kind, name: string): Decorator<Request, Response> {
  return (_method, context) => {
    if (typeof context !== "object") throw new TypeError("Portlet decorators need experimentalDecorators to be off.");
    context.addInitializer(function () {
      let handlers = registered.get(this);
      if (!handlers) registered.set(this, (handlers = { mode: new Map(), action: new Map(), event: new Map() }));
      // Looked up on the instance, so that an override in a subclass is what runs.
      handlers[kind].set(name, (request, response) => context.access.get(this).call(this, request, response) as Done);
    });
  };
}

/**
 * Makes a method of a `GenericPortlet` render a mode.
 *
 * @example
 * \@RenderMode("print")
 * showInvoice(request: RenderRequest, response: RenderResponse): void {}
 */
export function RenderMode(mode: string | { name: string }): Decorator<RenderRequest, RenderResponse> {
  return decorator("mode", (typeof mode === "string" ? mode : mode.name).toLowerCase());
}

/**
 * Makes a method of a `GenericPortlet` handle the actions whose parameter `javax.portlet.action` has this value.
 *
 * @example
 * \@ProcessAction("save")
 * async save(request: ActionRequest, response: ActionResponse): Promise<void> {}
 */
export function ProcessAction(action: string | { name: string }): Decorator<ActionRequest, ActionResponse> {
  return decorator("action", typeof action === "string" ? action : action.name);
}

/**
 * Makes a method of a `GenericPortlet` handle an event: `{namespace}local`, or a name in the default namespace.
 * A name that ends in a dot is a wildcard; the exact name wins, and then the longest wildcard.
 *
 * @example
 * \@ProcessEvent("cart.")
 * cartChanged(request: EventRequest, response: EventResponse): void {}
 */
export function ProcessEvent(
  event: string | QName | { name: string } | { qname: string },
): Decorator<EventRequest, EventResponse> {
  if (typeof event === "string") return decorator("event", event);
  if ("name" in event) return decorator("event", event.name);
  const qname = String("qname" in event ? event.qname : event);
  return decorator("event", qname.startsWith("{") ? qname : `{}${qname}`);
}
