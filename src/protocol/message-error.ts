/** Why a message cannot be read. */
export type MessageProblem = "ill-formed" | "too-large" | "not-soap" | "unknown-operation" | "missing" | "invalid";

/** A message that cannot be read. The text names the cause, and is fit to send back to the peer. */
export class MessageError extends Error {
  override name = "MessageError";
  readonly problem: MessageProblem;

  constructor(problem: MessageProblem, message: string) {
    super(message);
    this.problem = problem;
  }
}

/** A peer's text, cut short and quoted, for an error message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
