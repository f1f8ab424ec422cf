// Runs once per worker. The runner has no time limits and no hook per file, so both are added here.
import fc from "fast-check";
import { runCleanup } from "./cleanup.js";
import { failIfLeftOpen } from "./left-open.js";
import { validateWrittenMessages } from "./written-messages.js";

fc.configureGlobal({ seed: Number(process.env.WSRP_TEST_SEED ?? 168286) });

process.once("disconnect", failIfLeftOpen);

const DEFAULT_LIMIT_MS = 90_000;
let hookedFile;

function hookFile() {
  const { testPath } = expect.getState();
  if (testPath === hookedFile) return;
  hookedFile = testPath;
  afterAll(runCleanup);
  afterAll(validateWrittenMessages);
}

/** `body` with a time limit: a hang fails one test and the run goes on. */
function limited(body, limitMs = DEFAULT_LIMIT_MS) {
  return (...args) => {
    let timer;
    const late = new Promise((_, reject) => (timer = setTimeout(reject, limitMs, new Error(`Ran past ${limitMs} ms`))));
    return Promise.race([(async () => body(...args))(), late]).finally(() => clearTimeout(timer));
  };
}

function wrap(declare, adapt) {
  const hooked =
    (target) =>
    (...args) => {
      hookFile();
      return target(...adapt(...args));
    };
  return Object.assign(hooked(declare), declare, {
    each: (table) => hooked(declare.each(table)),
    skip: hooked(declare.skip),
  });
}

const { describe, test, beforeAll } = globalThis;
globalThis.describe = wrap(describe, (...args) => args);
globalThis.test = globalThis.it = wrap(test, (title, body, limitMs) => [title, limited(body, limitMs)]);
globalThis.beforeAll = (body, limitMs) => beforeAll(limited(body, limitMs));
