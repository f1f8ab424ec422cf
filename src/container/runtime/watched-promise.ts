/**
 * The result of a method that blocks in Java, so that ported code may not await it. It notes whether anyone has looked
 * at it, by `await`, `then` or `catch`; if not, the container waits for `work` and raises its failure.
 */
export class WatchedPromise extends Promise<void> {
  observed = false;

  /** `then` makes plain promises. */
  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  constructor(readonly work: Promise<void>) {
    super((resolve, reject) => work.then(resolve, reject));
    super.then(undefined, () => {});
  }

  override then<A = void, B = never>(
    resolved?: ((value: void) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.observed = true;
    return super.then(resolved, rejected);
  }

  /** Resolves when the work has ended, and rejects if it failed with no one looking. */
  settled(): Promise<void> {
    return this.work.catch((error: unknown) => {
      if (!this.observed) throw error;
    });
  }
}
