import { PortalError } from "../text/index.js";

/** A change that started from a revision which is no longer the newest. */
export class Conflict extends PortalError {
  constructor() {
    super("admin.conflict", { status: 409 });
  }
}
