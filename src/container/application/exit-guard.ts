// Outside a worker, `process.exit` in an application's code throws, so that it fails one request and not the server.
import { findCulprit } from "./running-code.js";

function refuse(method: string, status: unknown): never {
  const shown = typeof status === "number" ? status : "";
  throw new Error(`process.${method}(${shown}) was refused: a portlet may not end the server.`);
}

let isGuarded = false;

/** For code that imports `node:process`, and for packages. Only the stack tells their calls from the host's. */
function guardRealProcess(): void {
  if (isGuarded) return;
  isGuarded = true;
  const exit = process.exit.bind(process);
  process.exit = (...status) => (findCulprit().application ? refuse("exit", status[0]) : exit(...status));
}

/** The `process` that an application's own code sees, whose `exit` is refused even when a timer or a promise calls it. */
export function guardedProcess(): NodeJS.Process {
  guardRealProcess();
  return new Proxy(process, {
    get: (target, key) =>
      key === "exit" || key === "abort"
        ? (status: unknown) => refuse(key, status)
        : (Reflect.get(target, key) as unknown),
    set: (target, key, value) => Reflect.set(target, key, value),
  });
}
