// The page engine, as its hosts see it: the portal and the middleware. The probe and the tap judge by its rules.
export { handledAs } from "./action/index.js";
export { PageEngine } from "./engine.js";
export { needsOf, PageHead, usesGetResource } from "./markup/index.js";
export * from "./model/index.js";
export { DEFAULTS, type ExportedDefaults, type PreparedDefaults } from "./preferences/index.js";
export { Producers, registrationStorageFor, type ProducerEntry } from "./producers/index.js";
export { localesOf, wantedLocales } from "./request/index.js";
export { Visit } from "./visit.js";
