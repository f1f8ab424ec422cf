import type { OutgoingHttpHeaders, ServerResponse } from "node:http";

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
  #text = "";
  #first: NodeJS.Immediate | undefined;
  #next: NodeJS.Timeout | undefined;

  constructor(response: ServerResponse, headers: Readonly<OutgoingHttpHeaders>) {
    this.#response = response;
    this.#headers = headers;
  }

  write(text: string): void {
    this.#text += text;
    if (this.#response.headersSent) this.#next ??= setTimeout(BatchedWriter.#flush, GATHER_MS, this);
    else this.#first ??= setImmediate(BatchedWriter.#flush, this);
  }

  end(text = ""): void {
    clearImmediate(this.#first);
    clearTimeout(this.#next);
    const response = this.#response;
    const body = Buffer.from(this.#text + text);
    if (!response.headersSent) response.writeHead(200, { ...this.#headers, "content-length": body.length });
    response.end(body);
  }

  static #flush(writer: BatchedWriter): void {
    const response = writer.#response;
    if (response.writableEnded || response.destroyed) return;
    if (!response.headersSent) response.writeHead(200, writer.#headers);
    response.write(Buffer.from(writer.#text));
    writer.#text = "";
    writer.#next = undefined;
  }
}
