// Strict ways to read a security header, where a second element of a kind is an attack and not an untidiness.
import { randomBytes } from "node:crypto";
import type { ParsedElement } from "../protocol/xml/parse.js";
import { SecurityFault } from "./fault.js";
import { WSU } from "./names.js";

export const isNamed = (element: ParsedElement, name: string, namespace: string): boolean =>
  element.name === name && element.namespace === namespace;

export const childrenNamed = (parent: ParsedElement | undefined, name: string, namespace: string): ParsedElement[] =>
  parent?.children.filter((child) => isNamed(child, name, namespace)) ?? [];

export function atMostOne(elements: ParsedElement[]): ParsedElement | undefined {
  if (elements[1]) throw new SecurityFault("InvalidSecurity", `the message has a second ${elements[1].name}`);
  return elements[0];
}

export const optionalChild = (
  parent: ParsedElement | undefined,
  name: string,
  namespace: string,
): ParsedElement | undefined => atMostOne(childrenNamed(parent, name, namespace));

export function requiredChild(parent: ParsedElement, name: string, namespace: string): ParsedElement {
  const child = optionalChild(parent, name, namespace);
  if (!child) throw new SecurityFault("InvalidSecurity", `${parent.name} has no ${name}`);
  return child;
}

/** Signatures do not cover comments, and software differs on whether one ends the text that it stands in. */
export function unbrokenText(element: ParsedElement): string {
  if (element.hasComment || element.firstChild) {
    throw new SecurityFault(
      "InvalidSecurityToken",
      `${element.name} holds a comment or markup, where only text may be`,
    );
  }
  return element.text.trim();
}

export const bytesOf = (element: ParsedElement): Buffer => Buffer.from(element.text, "base64");

/** The values of the attributes by which WS-Security, XML Signature and the two SAMLs name an element. */
export function idsOf({ attributes }: ParsedElement): string[] {
  const isId = ({ namespace, name }: (typeof attributes)[number]): boolean =>
    namespace ? namespace === WSU && name === "Id" : name === "Id" || name === "ID" || name === "AssertionID";
  return attributes.filter(isId).map(({ value }) => value);
}

/** Calls `visit` with the element and everything in it. */
export function walk(element: ParsedElement, visit: (element: ParsedElement) => void): void {
  visit(element);
  for (const part of element.content) if (typeof part !== "string") walk(part, visit);
}

/** Ids are random so that no two messages have one signature, which would look like a replay. */
export const newId = (kind: string): string => `${kind}-${randomBytes(16).toString("hex")}`;
