/** Rejects with `late()` if `work` takes longer than `ms`. The work itself goes on. */
export async function raceTimer<T>(work: T | Promise<T>, ms: number, late: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise<never>((_resolve, reject) => {
    // If this process was the slow one, the answer is waiting in its socket, and is read before an immediate runs.
    timer = setTimeout(() => setImmediate(() => reject(late())), Math.max(1, Math.ceil(ms)));
  });
  try {
    return await Promise.race([work, timeUp]);
  } finally {
    clearTimeout(timer);
  }
}
