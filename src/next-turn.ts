let turn: Promise<void> | undefined;

/**
 * Resolves once the event loop has read all that is waiting. Messages that arrived together then go through each step
 * together, with that step's code still in the processor's cache, and what they cause is written in one burst.
 */
export function nextTurn(): Promise<void> {
  return (turn ??= new Promise((resolve) =>
    setImmediate(() => {
      turn = undefined;
      resolve();
    }),
  ));
}
