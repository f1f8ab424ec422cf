// From the policies in a WSDL, in WS-SecurityPolicy or in WebLogic's form, to the profiles that would satisfy them.
// Assertions are known by their local names, which have stayed the same through the standard's several namespaces.
import type { ParsedElement } from "../../protocol/xml/parse.js";
import { DEFAULT_SUITE, SUITE_NAMES, type AlgorithmSuite } from "../algorithms.js";
import { walk } from "../elements.js";
import { isEncrypted, profileOf, type Protection, type TokenKind } from "../profiles.js";
import type { Requirement } from "./requirement.js";

const MOST_ALTERNATIVES = 32;
const OPERATORS = ["Policy", "All", "ExactlyOne"];
const UNSUPPORTED =
  /^(KerberosToken|SpnegoContextToken|IssuedToken|SecureConversationToken|RequireDerivedKeys|\w+Rsa15)$/;

export interface StatedPolicy {
  /** Any one of these will do. */
  requirements: Requirement[];
  /** Whether a message with no security header will do too. */
  isOptional: boolean;
  /** Whether it is attached to the markup port alone. */
  markupOnly: boolean;
  /** What it asks for that we cannot give, such as `KerberosToken`. */
  unsupported: string[];
}

/** The policy's normal form. An alternative holds its assertions, and the operators that led to them. */
function alternativesOf(element: ParsedElement): ParsedElement[][] {
  if (!OPERATORS.includes(element.name)) return [[element]];
  const choices = element.children.map(alternativesOf);
  if (element.name === "ExactlyOne") return choices.flat().slice(0, MOST_ALTERNATIVES);
  return choices
    .slice(0, MOST_ALTERNATIVES)
    .reduce(
      (all, next) => all.flatMap((one) => next.map((other) => [...one, ...other])).slice(0, MOST_ALTERNATIVES),
      [[element]],
    );
}

/** Everything that an alternative mentions, at any depth. */
class Mentions {
  readonly elements: ParsedElement[] = [];

  constructor(alternative: ParsedElement[]) {
    for (const element of alternative) {
      if (OPERATORS.includes(element.name)) this.elements.push(element);
      else walk(element, (inner) => this.elements.push(inner));
    }
  }

  has(name: string): boolean {
    return this.elements.some((element) => element.name === name);
  }

  hasAttribute(name: string, value: RegExp): boolean {
    return this.elements.some((element) => value.test(element.attribute(name) ?? ""));
  }

  get encryptsBody(): boolean {
    return (
      this.elements.some((element) => element.name === "EncryptedParts" && element.child("Body")) ||
      this.has("Confidentiality")
    );
  }

  get token(): TokenKind | undefined {
    if (this.has("WssSamlV20Token11") || this.hasAttribute("TokenType", /SAMLV2/i)) return "saml20";
    if (this.has("SamlToken") || this.hasAttribute("TokenType", /saml/i)) return "saml11";
    return this.has("UsernameToken") || this.hasAttribute("TokenType", /UsernameToken/) ? "username" : undefined;
  }
}

function protectionOf(mentions: Mentions, encrypts: boolean): Protection {
  if (mentions.has("SymmetricBinding") || mentions.hasAttribute("Name", /^\w+-protected-wss11$/))
    return "protected-wss11";
  if (mentions.has("AsymmetricBinding") || mentions.has("Integrity") || mentions.has("Confidentiality")) {
    return encrypts ? "protected-wss10" : "signed";
  }
  if (mentions.token === "username" || mentions.hasAttribute("Name", /^saml\d\d$/)) return "none";
  // WebLogic believes an assertion for its signature, though its policy does not say so.
  return mentions.has("Identity") || mentions.hasAttribute("Name", /^saml\d\d-signed-assertion$/)
    ? "signed-assertion"
    : "none";
}

function suiteOf(mentions: Mentions, protection: Protection): AlgorithmSuite | undefined {
  const named = SUITE_NAMES.find((name) => mentions.has(name));
  if (named)
    return named === DEFAULT_SUITE || (named.endsWith("Sha256") && !isEncrypted(protection)) ? undefined : named;
  if (mentions.hasAttribute("URI", /tripledes-cbc$/)) return "TripleDes";
  if (mentions.hasAttribute("URI", /aes256-cbc$/)) return "Basic256";
  const isWebLogicDefault = protection === "signed-assertion" && !mentions.hasAttribute("Name", /-signed-assertion$/);
  return isWebLogicDefault || mentions.hasAttribute("URI", /sha1$|-cbc$/) ? "Basic128" : undefined;
}

/** The policies of a WSDL, and the names of the ports and bindings that have or refer to one. */
function findPolicies(definitions: ParsedElement): { policies: ParsedElement[]; subjects: string[] } {
  const policies: ParsedElement[] = [];
  const subjects: string[] = [];
  const visit = (element: ParsedElement, subject: string | undefined): void => {
    const isPolicy = element.name === "Policy";
    const attaches =
      isPolicy || element.name === "PolicyReference" || element.attributes.some(({ name }) => name === "PolicyURIs");
    if (element.name === "port") subject = element.attribute("binding");
    if (element.name === "binding") subject ??= element.attribute("type");
    if (attaches && subject !== undefined) subjects.push(subject);
    if (isPolicy) policies.push(element);
    else for (const child of element.children) visit(child, subject);
  };
  visit(definitions, undefined);
  return { policies: policies.slice(0, MOST_ALTERNATIVES), subjects };
}

/** Nothing if the WSDL has no policy about message security. A policy in another document is not fetched. */
export function readPolicy(definitions: ParsedElement): StatedPolicy | undefined {
  const { policies, subjects } = findPolicies(definitions);
  const alternatives = policies.map((policy) => alternativesOf(policy).map((one) => new Mentions(one)));
  const asks = (one: Mentions): boolean => one.token !== undefined || protectionOf(one, false) !== "none";
  // Oracle and WCF say which parts to encrypt in policies of their own, one for each message.
  const encryptsAll = alternatives.flat().some((one) => one.encryptsBody && !asks(one));
  const requirements = new Map<string, Requirement>();
  for (const one of alternatives.flat().filter(asks)) {
    const protection = protectionOf(one, encryptsAll || one.encryptsBody);
    const token = one.token ?? "username";
    const profile = profileOf(token, token === "username" && protection === "signed-assertion" ? "signed" : protection);
    const algorithmSuite = protection === "none" ? undefined : suiteOf(one, protection);
    requirements.set(`${profile} ${algorithmSuite}`, { profile, ...(algorithmSuite && { algorithmSuite }) });
  }
  const unsupported = new Set(
    alternatives.flat().flatMap((one) => one.elements.map(({ name }) => name).filter((name) => UNSUPPORTED.test(name))),
  );
  if (requirements.size === 0 && unsupported.size === 0) return undefined;
  const isEmpty = (one: Mentions): boolean => one.elements.every(({ name }) => OPERATORS.includes(name));
  return {
    requirements: [...requirements.values()],
    isOptional: alternatives.some((all) => all.some(asks) && all.some(isEmpty)),
    // WebLogic attaches its policy to the markup operations, in the bindings that its WSDL imports.
    markupOnly: subjects.length
      ? subjects.every((name) => /markup/i.test(name))
      : alternatives.flat().some((one) => one.has("Identity")),
    unsupported: [...unsupported],
  };
}
