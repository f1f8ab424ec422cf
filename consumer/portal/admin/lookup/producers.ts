// How a producer is doing, in words that several screens share.
import { html, type Html } from "../../../../src/text/html.js";
import type { Problem, ProducerStatus } from "../../../client/remote/index.js";
import type { SiteProducer } from "../../site/index.js";
import { PortalError } from "../../text/index.js";
import type { Screen } from "../../ui/index.js";
import type { AdminSite } from "./admin-site.js";

export type State = ProducerStatus["state"] | "disabled" | "unusable";
export type ProducerProblem = Pick<Problem, "message"> & Partial<Problem>;

const LOOKS: Partial<Record<State, string>> = { ready: "success", connecting: "warning", disabled: "" };

export const producerPath = (name: string): string => `/admin/producers/${encodeURIComponent(name)}`;

export const titleOf = ({ name, settings }: SiteProducer): string => settings?.displayName || name;

export function findProducer(screen: Screen, { snapshot }: AdminSite): SiteProducer {
  return screen.found(snapshot.producers.get(screen.params.name!));
}

export function storedPart({ stored }: SiteProducer): NonNullable<SiteProducer["stored"]> {
  if (!stored) throw new PortalError("admin.managedRefusal", { status: 409 });
  return stored;
}

export function stateOf(
  site: AdminSite,
  producer: SiteProducer,
): { state: State; problem?: ProducerProblem | undefined } {
  if (producer.problem) return { state: "unusable", problem: { message: producer.problem } };
  return site.clientOf(producer.name)?.status() ?? { state: "disabled" };
}

export function stateBadge({ text }: Screen, state: State): Html {
  return html`<span class="badge dot ${LOOKS[state] ?? "danger"}">${text(`state.${state}`)}</span>`;
}

/** Which step failed, how, and what to try. */
export function producerProblemNotice(
  { text }: Screen,
  problem: ProducerProblem | undefined,
  alert = false,
): Html | undefined {
  return (
    problem &&
    html`<div class="notice danger trouble"${alert && html` role="alert"`}>
${problem.step && html`<p><strong>${text(`step.${problem.step}`)}</strong></p>`}<p class="cause">${problem.message}</p>
${problem.advice && html`<p><strong>${text("producers.advice")}</strong> ${problem.advice}</p>`}</div>`
  );
}
