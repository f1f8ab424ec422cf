/** Rejects if `work` takes longer than `limits.lifecycleSeconds`. The work itself cannot be stopped. */
export async function withinSeconds<T>(seconds: number, what: string, work: () => T | Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const fail = (): void => reject(new Error(`${what} took more than ${seconds} s (limits.lifecycleSeconds)`));
    timer = setTimeout(fail, seconds * 1000);
  });
  try {
    return await Promise.race([work(), late]);
  } finally {
    clearTimeout(timer);
  }
}
