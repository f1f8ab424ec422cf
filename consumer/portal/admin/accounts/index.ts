// The screens under /admin/people.
export { addAccount, editAccount, removeAccount } from "./edit.js";
export { listAccounts } from "./list.js";
