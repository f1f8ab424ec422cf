import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { Writable } from "node:stream";
import { encodingFor, sendText, streamText } from "../../../src/compression.js";

/** Less than one frame of a display, so nobody sees the wait. */
const GATHER_MS = 8;

/**
 * Streams a response with few writes to the socket, which are the largest cost of a page. The first goes out in this
 * turn of the event loop, with its length if the response is complete by then, as a page of cached windows is.
 * Later text waits a moment for more.
 */
export class BatchedWriter {
  readonly #response: ServerResponse;
  readonly #headers: Readonly<OutgoingHttpHeaders>;
  #stream: Writable | undefined;
  #text = "";
  #first: NodeJS.Immediate | undefined;
  #next: NodeJS.Timeout | undefined;

  constructor(response: ServerResponse, headers: Readonly<OutgoingHttpHeaders>) {
    this.#response = response;
    this.#headers = headers;
  }

  write(text: string): void {
    this.#text += text;
    if (this.#stream) this.#next ??= setTimeout(BatchedWriter.#flush, GATHER_MS, this);
    else this.#first ??= setImmediate(BatchedWriter.#flush, this);
  }

  end(text = ""): void {
    clearImmediate(this.#first);
    clearTimeout(this.#next);
    const rest = this.#text + text;
    if (this.#stream) this.#stream.end(rest, encodingFor(rest));
    else sendText(this.#response, 200, this.#headers, rest);
  }

  static #flush(writer: BatchedWriter): void {
    const response = writer.#response;
    if (response.writableEnded || response.destroyed) return;
    (writer.#stream ??= streamText(response, writer.#headers)).write(writer.#text, encodingFor(writer.#text));
    writer.#text = "";
    writer.#next = undefined;
  }
}
