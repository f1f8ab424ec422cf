/** Options for an `LRUCache` of so many entries. Its own `max` would take the room for all of them at the start. */
export function mostEntries(count: number): { maxSize: number; sizeCalculation: () => number } {
  return { maxSize: count, sizeCalculation: () => 1 };
}
