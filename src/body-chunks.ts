/** Each chunk is an object on the heap, and a sender may make its chunks as small as one byte. */
const MOST_LOOSE_CHUNKS = 1024;

/** The chunks of a body as they arrive. */
export class BodyChunks {
  size = 0;
  #joined: Buffer[] = [];
  #loose: Buffer[] = [];

  add(chunk: Buffer): void {
    this.size += chunk.length;
    if (this.#loose.push(chunk) >= MOST_LOOSE_CHUNKS) this.#joined.push(Buffer.concat(this.#loose.splice(0)));
  }

  /** The whole body. The chunks are let go, so that it is not held twice. */
  take(): Buffer {
    const all = this.#joined.length ? [...this.#joined, ...this.#loose] : this.#loose;
    this.clear();
    return all.length === 1 ? all[0]! : Buffer.concat(all);
  }

  clear(): void {
    this.#joined = [];
    this.#loose = [];
  }
}
