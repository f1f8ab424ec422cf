// The screens under /admin/settings.
export { editSettings } from "./settings-form.js";
export { SiteTransfer } from "./transfer.js";
