// The layout and the controls that several administration screens share.
export { differences, differenceTable, labelOf, type Difference } from "./differences.js";
export { byline, changeTable, secretChanges } from "./history-entry.js";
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
export type { FormValues } from "./merge-form.js";
export { offsetOf, pager, PER_SCREEN } from "./paging.js";
export { chosenRoles, KnownRoles, roleFields, twinsNotice } from "./role-fields.js";
export { SingleWindows, type SingleWindow } from "./single-window.js";
export { revisionOf, staleGuard, type Edited } from "./stale-guard.js";
