// The rules for a call whose consumer is not ours, and that need to know the calls before it.
import { flatCopy } from "../../src/text/flat-copy.js";
import type { ServiceDescription } from "../../src/protocol/types.js";
import { CookieRules } from "./cookies.js";
import { checkDescription } from "./description.js";
import { checkEvents } from "./events.js";
import type { Findings } from "./findings.js";
import { checkMarkup } from "./markup.js";
import type { Offer } from "./offer.js";
import { RegistrationRules } from "./registration.js";
import type { SeenCall } from "./seen-call.js";
import { SessionRules } from "./sessions.js";

const MOST_TEMPLATES = 200;
const LONGEST_TEMPLATE_START = 40;

export class CallRules {
  readonly cookies: CookieRules;
  readonly #sessions: SessionRules;
  readonly #registration: RegistrationRules;
  /** A producer may keep templates in its session, so those of earlier calls still count. */
  readonly #templateStarts = new Set<string>();

  constructor(
    private readonly offer: Offer,
    private readonly findings: Findings,
  ) {
    this.cookies = new CookieRules(offer, findings);
    this.#sessions = new SessionRules(findings);
    this.#registration = new RegistrationRules(offer, findings);
  }

  check(call: SeenCall): void {
    if (call.operation === "getServiceDescription") this.#checkDescription(call);
    this.#registration.check(call);
    this.cookies.check(call);
    this.#sessions.check(call);
    checkEvents(call, this.offer, this.findings);
    this.#checkMarkup(call);
  }

  #checkDescription({ request, response }: SeenCall): void {
    // An answer about some portlets says nothing of the others.
    if (!response || "portletHandles" in request) return;
    const description = response as ServiceDescription;
    this.offer.describe(description);
    if (request.registrationContext || !description.requiresRegistration) checkDescription(description, this.findings);
  }

  #checkMarkup({ request: { runtimeContext, markupParams }, response }: SeenCall): void {
    const starts = Object.values(runtimeContext?.templates ?? {})
      .filter((template) => typeof template === "string")
      .map((template) => flatCopy(template.split(/[{&]/, 1)[0]!.slice(0, LONGEST_TEMPLATE_START)))
      .filter(Boolean);
    for (const start of starts) if (this.#templateStarts.size < MOST_TEMPLATES) this.#templateStarts.add(start);
    const context = (response?.updateResponse ?? response)?.markupContext;
    if (!context || !markupParams) return;
    const isEmpty = context.itemString === undefined && !context.itemBinary;
    if (context.useCachedItem ? markupParams.validateTag : isEmpty && markupParams.windowState === "wsrp:minimized")
      return;
    const asked = { mimeType: markupParams.mimeTypes[0]!, templateStarts: [...starts, ...this.#templateStarts] };
    checkMarkup(context, asked, this.findings);
  }
}
