// How a producer is doing, in words that several screens share.
import { html, type Html } from "../../../../src/text/html.js";
import type { Problem, ProducerStatus } from "../../../client/remote/index.js";
import { Refusal } from "../../refusal.js";
import type { Screen } from "../../screens/screen.js";
import { clientOf, type Admin } from "../context.js";
import type { SiteProducer } from "../site/snapshot.js";

export type State = ProducerStatus["state"] | "disabled" | "unusable";
export type Trouble = Pick<Problem, "message"> & Partial<Problem>;

const LOOKS: Partial<Record<State, string>> = { ready: "success", connecting: "warning", disabled: "" };

export const producerPath = (name: string): string => `/admin/producers/${encodeURIComponent(name)}`;

export const titleOf = ({ name, settings }: SiteProducer): string => settings?.displayName || name;

export function findProducer(screen: Screen, { snapshot }: Admin): SiteProducer {
  return screen.found(snapshot.producers.get(screen.params.name!));
}

export function storedPart({ stored }: SiteProducer): NonNullable<SiteProducer["stored"]> {
  if (!stored) throw new Refusal("admin.managedRefusal", { status: 409 });
  return stored;
}

export function stateOf(admin: Admin, producer: SiteProducer): { state: State; problem?: Trouble | undefined } {
  if (producer.problem) return { state: "unusable", problem: { message: producer.problem } };
  return clientOf(admin, producer.name)?.status() ?? { state: "disabled" };
}

export function stateBadge({ text }: Screen, state: State): Html {
  return html`<span class="badge dot ${LOOKS[state] ?? "danger"}">${text(`state.${state}`)}</span>`;
}

/** Which step failed, how, and what to try. */
export function troubleNotice({ text }: Screen, trouble: Trouble | undefined, alert = false): Html | undefined {
  return (
    trouble &&
    html`<div class="notice danger trouble"${alert && html` role="alert"`}>
${trouble.step && html`<p><strong>${text(`step.${trouble.step}`)}</strong></p>`}<p class="cause">${trouble.message}</p>
${trouble.advice && html`<p><strong>${text("producers.advice")}</strong> ${trouble.advice}</p>`}</div>`
  );
}
