// The language of the message tables. A table gives a type its static shape, its reader, its writer and its XSD.
import type { XmlElement } from "../xml/foreign.js";
import type { QName } from "../xml/qname.js";

export type ScalarKind =
  | "string"
  | "token"
  | "locale"
  | "language"
  | "anyURI"
  | "boolean"
  | "int"
  | "integer"
  | "base64Binary"
  | "dateTime"
  | "duration"
  | "QName";

interface Carries<V> {
  /** Never set: it only carries the static type. */
  readonly value?: V;
}

export interface Scalar<V = unknown> extends Carries<V> {
  readonly kind: "scalar";
  readonly scalar: ScalarKind;
}

export interface Enumeration<V = unknown> extends Carries<V> {
  readonly kind: "enumeration";
  readonly name: string;
  readonly values: readonly string[];
  /** Whether the values are QNames in WSRP's namespace. */
  readonly qualified: boolean;
  /** What a value that is not listed reads as, if it is not an error. */
  readonly fallback: string | undefined;
}

/** An element of another namespace: bare where the type has no name, else inside an element of the named type. */
export interface Foreign extends Carries<XmlElement> {
  readonly kind: "foreign";
  readonly name: string | undefined;
}

export interface Complex<V = unknown> extends Carries<V> {
  readonly kind: "complex";
  /** Empty for the anonymous type of a message. */
  readonly name: string;
  readonly base: Complex | undefined;
  /** In the schema's order, those of the base first. */
  readonly fields: Readonly<Record<string, Field>>;
}

export type Type<V = unknown> = Scalar<V> | Enumeration<V> | Complex<V> | (Foreign & Carries<V>);

export interface Field<V = unknown, Optional extends boolean = boolean> extends Carries<V> {
  readonly kind: "field";
  readonly type: Type;
  readonly attribute: boolean;
  /** Whether the schema demands the element or attribute. */
  readonly required: boolean;
  readonly list: boolean;
  readonly nillable: boolean;
  /** Whether the value may be left out. A nillable element is required, and is written as nil when it has no value. */
  readonly optional: Optional;
  readonly default?: string;
}

export type ValueOf<T> = T extends Carries<infer V> ? V : never;

type Members = Record<string, Field | Type>;
type Flat<T> = { [K in keyof T]: T[K] } & {};
type Shape<M extends Members> = Flat<
  { [K in keyof M as M[K] extends { optional: true } ? never : K]: ValueOf<M[K]> } & {
    [K in keyof M as M[K] extends { optional: true } ? K : never]?: ValueOf<M[K]>;
  }
>;

const scalar = <V>(kind: ScalarKind): Scalar<V> => ({ kind: "scalar", scalar: kind });

/** Text, kept exactly. */
export const string = scalar<string>("string");
/** An `xsd:string` that names something, such as a handle or a mode. White space around it is dropped. */
export const token = scalar<string>("token");
/** An `xsd:string` that holds a locale. Underscores become hyphens. */
export const locale = scalar<string>("locale");
/** `xml:lang`. What is missing or is no language becomes `und`. */
export const language = scalar<string>("language");
export const anyURI = scalar<string>("anyURI");
export const boolean = scalar<boolean>("boolean");
export const int = scalar<number>("int");
export const integer = scalar<number>("integer");
export const base64 = scalar<Buffer>("base64Binary");
export const dateTime = scalar<Date>("dateTime");
/** An ISO 8601 duration, such as `PT1H`. */
export const duration = scalar<string>("duration");
export const qname = scalar<QName>("QName");

export function enumeration<const V extends string>(
  name: string,
  values: readonly V[],
  options: { qualified?: boolean; fallback?: NoInfer<V> } = {},
): Enumeration<V> {
  return { kind: "enumeration", name, values, qualified: options.qualified ?? false, fallback: options.fallback };
}

export const foreign = (name?: string): Foreign => ({ kind: "foreign", name });

function field<V, Optional extends boolean>(type: Type, optional: Optional, rest: Partial<Field>): Field<V, Optional> {
  const plain = { kind: "field", type, attribute: false, required: !optional, list: false, nillable: false };
  return { ...plain, ...rest, optional } as Field<V, Optional>;
}

export const one = <V>(type: Type<V>): Field<V, false> => field(type, false, {});
export const optional = <V>(type: Type<V>, preset?: string): Field<V, true> => field(type, true, { default: preset });
export const nillable = <V>(type: Type<V>): Field<V, true> => field(type, true, { required: true, nillable: true });
/** None or more. An empty list reads as absent. */
export const many = <V>(type: Type<V>): Field<V[], true> => field(type, true, { list: true });
/** One or more. */
export const some = <V>(type: Type<V>): Field<V[], false> => field(type, false, { list: true });
/** One or more, or a single nil. */
export const someOrNil = <V>(type: Type<V>): Field<V[], true> =>
  field(type, true, { list: true, required: true, nillable: true });
export const attribute = <V>(type: Type<V>): Field<V, false> => field(type, false, { attribute: true });
export const optionalAttribute = <V>(type: Type<V>): Field<V, true> => field(type, true, { attribute: true });

function toFields(members: Members): Record<string, Field> {
  return Object.fromEntries(Object.entries(members).map(([name, m]) => [name, m.kind === "field" ? m : one(m)]));
}

/** A sequence of elements, with attributes. A bare type stands for exactly one element. */
export function complex<M extends Members>(name: string, members: M): Complex<Shape<M>> {
  return { kind: "complex", name, base: undefined, fields: toFields(members) };
}

export function extend<B, M extends Members>(name: string, base: Complex<B>, members: M): Complex<Flat<B & Shape<M>>> {
  return { kind: "complex", name, base, fields: { ...base.fields, ...toFields(members) } };
}

/** Both versions end nearly every type with this. */
export const extensions = many(foreign("Extension"));
/** The schemas leave these out unless they are true. */
export const flag = optional(boolean, "false");
