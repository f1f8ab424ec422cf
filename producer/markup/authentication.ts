// What a consumer's `userAuthentication` and `userContextKey` say of whether there is a user.

/** The keys that stand for every visitor who has not signed in: WSRP's own, and that of WSRP4J and eXo. */
const ANONYMOUS_KEYS = new Set(["", "wsrp:minimal", "dummyUserContextKey"]);

/** eXo leaves out the prefix, and some PHP consumers send nothing. */
export const isSignedIn = (authentication: string): boolean => !["wsrp:none", "none", ""].includes(authentication);

export const namesUser = (userContextKey: string): boolean => !ANONYMOUS_KEYS.has(userContextKey);
