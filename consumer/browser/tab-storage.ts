/** Browsers may deny a page its storage, or have no room in it. What would be kept there then ends with the document. */
export function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
