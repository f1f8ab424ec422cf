import type { OutgoingHttpHeaders, ServerResponse } from "node:http";

/**
 * Streams a response with one write to the socket per turn of the event loop. What is complete within the first turn,
 * such as a page of cached windows, goes out whole, with its length.
 */
export class BatchedWriter {
  readonly #response: ServerResponse;
  readonly #headers: Readonly<OutgoingHttpHeaders>;
  #text = "";
  #due: NodeJS.Immediate | undefined;

  constructor(response: ServerResponse, headers: Readonly<OutgoingHttpHeaders>) {
    this.#response = response;
    this.#headers = headers;
  }

  write(text: string): void {
    this.#text += text;
    this.#due ??= setImmediate(BatchedWriter.#flush, this);
  }

  end(text = ""): void {
    clearImmediate(this.#due);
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
    writer.#due = undefined;
  }
}
