// The layout and the controls that several administration screens share.
export {
  duration,
  emptyState,
  facts,
  fileBadge,
  formButtons,
  labelled,
  linkButton,
  showAdminScreen,
  table,
  time,
  type Heading,
} from "./layout.js";
export { offsetOf, pager, PER_SCREEN } from "./paging.js";
export { revisionField, revisionOf } from "./revision.js";
export { chosenRoles, KnownRoles, roleFields } from "./role-fields.js";
export { SingleWindows, type SingleWindow } from "./single-window.js";
