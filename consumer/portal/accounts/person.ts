import type { PortalUser } from "../../page/index.js";

/** Someone who has signed in, as pages and screens know them. */
export interface Person extends PortalUser {
  displayName: string;
  /** An administrator sees the real cause beside a window's placeholder. */
  administrator: boolean;
}
