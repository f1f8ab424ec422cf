import type { TokenKind } from "../profiles.js";

/** A token that we have written, ready for a security header. */
export interface Token {
  kind: TokenKind;
  id: string;
  xml: string;
}
