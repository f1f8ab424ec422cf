import { MOST_HELD_TEXT_BYTES } from "../../in-flight.js";
import { MessageError } from "../message-error.js";

/** Counts the heap that the pieces of one message take while it is read, and refuses it before they take too much. */
export class HeldText {
  #bytes = 0;

  add(characters: number, areWide: boolean): void {
    this.#bytes += areWide ? 2 * characters : characters;
    if (this.#bytes <= MOST_HELD_TEXT_BYTES) return;
    throw new MessageError(
      "too-large",
      `the message's text takes more than ${MOST_HELD_TEXT_BYTES} bytes of memory; raise Node's --max-old-space-size`,
    );
  }
}
