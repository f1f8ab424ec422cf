import { adviceFor, describeFailure } from "../advice.js";
import { CallError } from "../call-error.js";

/** The steps of connecting to a producer, in their order. */
export type Step = "wsdl" | "description" | "registration";

export interface Problem {
  /** `calls` is for a producer that was connected and then began to fail. */
  step: Step | "calls";
  message: string;
  advice: string;
}

/** A step of connecting that failed. Whatever call waited for the connection was never sent. */
export class SetupError extends CallError {
  override name = "SetupError";
  readonly step: Step;
  readonly advice: string;

  constructor(step: Step, cause: unknown, advice = adviceFor(cause)) {
    const known = cause instanceof CallError ? cause : undefined;
    super(known?.kind ?? "unavailable", describeFailure(cause), {
      status: known?.status,
      cause: known ? known.cause : cause,
    });
    this.step = step;
    this.advice = advice;
  }
}

export async function inStep<T>(step: Step, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof SetupError ? error : new SetupError(step, error);
  }
}
