const PATIENCE_MS = 30_000;

/** Called when a process has run its last test. If something keeps it running, it fails and says what. */
export function failIfLeftOpen() {
  setTimeout(() => {
    console.error(`The tests have ended, but left something open: ${process.getActiveResourcesInfo().join(", ")}`);
    process.exit(1);
  }, PATIENCE_MS).unref();
}
