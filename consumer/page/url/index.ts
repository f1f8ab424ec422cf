// Page state to path and back; signing.
export { decodeValue, encodeValue, field } from "./fields.js";
export { encodeStrictly, fileNameOf, namesIn, shownNames, writeFilePath } from "./file-path.js";
export {
  isExclusive,
  PageState,
  parameterChanges,
  takesWholePage,
  writeFragmentCommand,
  writeNotices,
  writeParameters,
  writeView,
  writeWindow,
  type WindowState,
} from "./page-state.js";
export { encodeTimes, PageUrls, type Gap, type PageAddress, type UrlStart } from "./page-urls.js";
export { takeParameters } from "./query-parameters.js";
export {
  applySteps,
  isForResource,
  ownSteps,
  readPath,
  splitQuery,
  type ActionCommand,
  type Command,
  type FragmentCommand,
  type ResourceCommand,
} from "./read-path.js";
export { sameSignature, Signer } from "./signer.js";
export { StoredStates } from "./stored-states.js";
export { URL_TEMPLATES } from "./templates.js";
