// Tells a database that hangs from work that is merely slow, so that a person need not wait for a statement's timeout.
import { DatabaseSilentError, withinDeadline } from "./failures.js";

/** Work that has lasted this long is a reason to ask the database whether it is there. */
const ASK_AFTER_MS = 1000;
/** The same, while the last question is known to be unanswered. */
const ASK_AGAIN_AFTER_MS = 200;
const ANSWER_MS = 2500;

export class SilenceWatch {
  readonly #ping: () => Promise<void>;
  /** The one question that is out, for all who wait. It rejects if no answer has come in time. */
  #question: Promise<void> | undefined;
  #isSilent = false;

  constructor(ping: () => Promise<void>) {
    this.#ping = ping;
  }

  async during<T>(work: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    let isOver = false;
    const silence = new Promise<never>((_resolve, reject) => {
      const askLater = (): void => {
        if (isOver) return;
        const delay = this.#isSilent ? ASK_AGAIN_AFTER_MS : ASK_AFTER_MS;
        timer = setTimeout(() => void (this.#question ??= this.#ask()).then(askLater, reject), delay).unref();
      };
      askLater();
    });
    try {
      return await Promise.race([work, silence]);
    } finally {
      isOver = true;
      clearTimeout(timer);
    }
  }

  async #ask(): Promise<void> {
    // A refusal is an answer too: work that meets one fails by itself.
    const answered = (): void => void ([this.#question, this.#isSilent] = [undefined, false]);
    await withinDeadline(this.#ping().then(answered, answered), ANSWER_MS).catch(() => {
      this.#isSilent = true;
      throw new DatabaseSilentError("the database does not answer");
    });
  }
}
