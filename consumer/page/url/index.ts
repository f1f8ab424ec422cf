// Page state to path and back; signing.
export { decodeValue, encodeValue, field } from "./fields.js";
export {
  PageState,
  parameterChanges,
  takesWholePage,
  writeNotices,
  writeParameters,
  writeView,
  writeWindow,
} from "./page-state.js";
export { PageUrls, type Gap, type PageAddress, type UrlStart } from "./page-urls.js";
export { takeParameters } from "./query-parameters.js";
export { applySteps, ownSteps, readPath, splitQuery, type Command, type ResourceCommand } from "./read-path.js";
export { sameSignature, Signer } from "./signer.js";
export { StoredStates } from "./stored-states.js";
export { URL_TEMPLATES } from "./templates.js";
