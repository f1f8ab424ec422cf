import { toLanguageTag } from "../text/locale.js";
import { formatMessage, parseMessage, type Message } from "../text/message-format.js";

/** Java takes the values one by one, or as an array. */
const spread = (values: unknown[]): unknown[] => (values.length === 1 && Array.isArray(values[0]) ? values[0] : values);

/**
 * Java's `MessageFormat`, with its quoting and its `number`, `date`, `time` and `choice` arguments.
 *
 * @example
 * new MessageFormat("It''s {0,number,integer} km", request.getLocale()).format([1234.5]);
 */
export class MessageFormat {
  readonly #message: Message;
  readonly #locale: string | undefined;

  /** Without a locale, it is the machine's. */
  constructor(pattern: string, locale?: string) {
    this.#message = parseMessage(pattern);
    this.#locale = locale && toLanguageTag(locale);
  }

  static format(pattern: string, ...values: unknown[]): string {
    return new MessageFormat(pattern).format(...values);
  }

  format(...values: unknown[]): string {
    return formatMessage(this.#message, spread(values), this.#locale);
  }
}
