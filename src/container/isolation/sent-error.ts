// Errors between threads. Copying one keeps neither its class nor its members, and the host needs both.
import { messageOf } from "../../user-error.js";
import * as errors from "../errors.js";

export interface SentError {
  name: string;
  message: string;
  stack?: string;
  cause?: SentError;
  /** For an error of the container: its own members. */
  members?: object;
  /** For what the host's `store` rejected with: which of the task's failed stores it was. */
  ofStore?: number;
}

const CLASSES = new Map<string, { prototype: Error }>(Object.entries(errors));
const DEEPEST_CAUSE = 4;

export function sendError(error: unknown, depth = 0): SentError {
  if (!(error instanceof Error)) return { name: "Error", message: messageOf(error) };
  const { name, message, stack, cause } = error;
  return {
    name: String(name),
    message: String(message),
    stack: String(stack),
    cause: cause === undefined || depth >= DEEPEST_CAUSE ? undefined : sendError(cause, depth + 1),
    members: CLASSES.get(name)?.prototype === Object.getPrototypeOf(error) ? { ...error } : undefined,
  };
}

export function receiveError({ name, message, stack, cause, members }: SentError): Error {
  const error = Object.assign(new Error(message, cause && { cause: receiveError(cause) }), members, { name, stack });
  return members ? (Object.setPrototypeOf(error, CLASSES.get(name)!.prototype) as Error) : error;
}
