import { Clones } from "./clones.js";
import { Exports } from "./exports.js";
import { Nonces } from "./nonces.js";
import { Registrations } from "./registrations.js";
import { Sessions } from "./sessions.js";
import type { Storage } from "./storage.js";

/** All that a producer keeps in its store. */
export interface State extends Storage {
  registrations: Registrations;
  clones: Clones;
  sessions: Sessions;
  exports: Exports;
  nonces: Nonces;
}

export function createState(storage: Storage): State {
  return {
    ...storage,
    registrations: new Registrations(storage),
    clones: new Clones(storage),
    sessions: new Sessions(storage),
    exports: new Exports(storage),
    nonces: new Nonces(storage),
  };
}
