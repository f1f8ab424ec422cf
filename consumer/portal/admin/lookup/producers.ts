// How a producer is doing, in words that several screens share.
import { html, type Html } from "../../../../src/text/html.js";
import type { Problem, ProducerStatus } from "../../../client/remote/index.js";
import type { WindowSettings } from "../../../page/index.js";
import type { SiteProducer } from "../../site/index.js";
import { PortalError } from "../../text/index.js";
import type { Screen } from "../../ui/index.js";
import type { AdminSite } from "./admin-site.js";
import { withFieldNames } from "./advice.js";
import { troubledWindows } from "./outcomes.js";

export type State = ProducerStatus["state"] | "degraded" | "disabled" | "unusable";
export type ProducerProblem = Pick<Problem, "message"> & Partial<Problem>;

const LOOKS: Partial<Record<State, string>> = {
  ready: "success",
  connecting: "warning",
  degraded: "warning",
  disabled: "",
};

export const producerPath = (name: string): string => `/admin/producers/${encodeURIComponent(name)}`;

export const titleOf = ({ name, settings }: SiteProducer): string => settings?.displayName || name;

export function portletName({ snapshot }: AdminSite, window: WindowSettings): Html {
  const producer = snapshot.producers.get(window.producer);
  return html`${producer ? titleOf(producer) : window.producer} · <code>${window.portlet}</code>`;
}

export function findProducer(screen: Screen, { snapshot }: AdminSite): SiteProducer {
  return screen.found(snapshot.producers.get(screen.params.name!));
}

export function storedPart({ stored }: SiteProducer): NonNullable<SiteProducer["stored"]> {
  if (!stored) throw new PortalError("admin.managedRefusal", { status: 409 });
  return stored;
}

/** `ready` only if nothing at all is known to be wrong. The client itself says so until its breaker opens. */
export function stateOf(
  site: AdminSite,
  producer: SiteProducer,
): { state: State; problem?: ProducerProblem | undefined } {
  if (producer.problem) return { state: "unusable", problem: { message: producer.problem } };
  const client = site.clientOf(producer.name);
  if (!client) return { state: "disabled" };
  if (site.unreachable.has(producer.name)) return { state: "failing", problem: site.unreachable.get(producer.name) };
  const { state, problem } = client.status();
  const isDegraded = state === "ready" && (problem !== undefined || troubledWindows(site, producer.name).length > 0);
  return { state: isDegraded ? "degraded" : state, problem };
}

export function stateBadge({ text }: Screen, state: State): Html {
  return html`<span class="badge dot ${LOOKS[state] ?? "danger"}">${text(`state.${state}`)}</span>`;
}

/** Which step failed, how, and what to try. The advice names the form's fields, unless the producer is the file's. */
export function producerProblemNotice(
  { text }: Screen,
  problem: ProducerProblem | undefined,
  { alert = false, inFile = false } = {},
): Html | undefined {
  return (
    problem &&
    html`<div class="notice danger trouble"${alert && html` role="alert"`}>
${problem.step && html`<p><strong>${text(`step.${problem.step}`)}</strong></p>`}<p class="cause">${problem.message}</p>
${problem.advice && html`<p><strong>${text("producers.advice")}</strong> ${inFile ? problem.advice : withFieldNames(text, problem.advice)}</p>`}</div>`
  );
}
