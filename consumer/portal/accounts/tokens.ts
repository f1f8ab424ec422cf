// Random secrets, and the digests under which they are stored.
import { hash, randomBytes } from "node:crypto";

export const newToken = (): string => randomBytes(32).toString("base64url");

export const digestOf = (text: string): string => hash("sha256", text, "base64url");
