// What a portlet writes. It stays one string until the first bytes come.
import { Writable } from "node:stream";
import { PortletException, type PrintWriter } from "../../portlet/index.js";
import { decodeText, encodeText } from "../../text/decode.js";
import { refusePromise } from "../../text/html.js";

const isUtf8 = (charset: string): boolean => /^utf-?8$/i.test(charset);

export class Output implements PrintWriter {
  #text = "";
  /** What came before `#text`. */
  #chunks: (string | Buffer)[] | undefined;
  #size = 0;
  #closed = false;
  #stream: Writable | undefined;

  constructor(private readonly limit: number) {}

  write(content: unknown): void {
    if (this.#closed) return;
    if (content instanceof Uint8Array) {
      this.#count(content.length);
      (this.#chunks ??= []).push(this.#text, Buffer.from(content));
      this.#text = "";
    } else {
      refusePromise(content);
      const text = typeof content === "string" ? content : String(content);
      this.#count(text.length);
      this.#text += text;
    }
  }

  #count(size: number): void {
    this.#size += size;
    if (this.#size <= this.limit) return;
    throw new PortletException(`The portlet wrote more than ${this.limit} bytes (limits.portletOutputBytes).`);
  }

  get isEmpty(): boolean {
    return this.#size === 0;
  }

  print(text: unknown): void {
    this.write(text);
  }

  println(text: unknown = ""): void {
    this.write(`${String(text)}\n`);
  }

  append(text: unknown): this {
    this.write(text);
    return this;
  }

  flush(): void {}

  close(): void {
    this.#closed = true;
  }

  get stream(): Writable {
    // Passing the limit fails the request when it ends, so the stream's own error needs no listener of the portlet's.
    return (this.#stream ??= new Writable({
      write: (chunk: Buffer, _encoding, done) => {
        try {
          this.write(chunk);
        } catch (error) {
          return done(error as Error);
        }
        done();
      },
    }).on("error", () => {}));
  }

  clear(): void {
    this.#text = "";
    this.#chunks = undefined;
    this.#size = 0;
  }

  /** Text if it can stay text, and otherwise bytes. */
  finish(charset: string): string | Buffer {
    this.close();
    // So far characters were counted, and one takes up to three bytes.
    this.#count(this.#size * 3 > this.limit ? Buffer.byteLength(this.#text) - this.#text.length : 0);
    if (!this.#chunks && (charset === "UTF-8" || isUtf8(charset))) return this.#text;
    const chunks = [...(this.#chunks ?? []), this.#text];
    return Buffer.concat(chunks.map((chunk) => (typeof chunk === "string" ? encodeText(chunk, charset) : chunk)));
  }

  /** Bytes are read as `charset`; text is kept as it is, whether or not that charset could hold it. */
  finishAsText(charset: string): string {
    if (!this.#chunks) return this.finish("UTF-8") as string;
    return decodeText(this.finish(charset) as Buffer, charset);
  }
}
