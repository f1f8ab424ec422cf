// Types for the hand-written option interfaces of the public API, and the check that holds one to its schema.
import type { z } from "zod";

/** A number, or the same as text, such as `"30"` or, for a size, `"16MB"`. */
export type Numeric = number | string;

/** A boolean, or the same as text, such as `"true"` or `"off"`. */
export type Flag = boolean | string;

/** Text, or `{ env: "NAME" }` to take it from the environment. */
export type Secret = string | { env: string };

/** Every key made required, at every depth. Without that, a type that lacks an optional key would still match. */
type AllKeys<T> = T extends (...args: never[]) => unknown
  ? T
  : T extends object
    ? { [Key in keyof T]-?: AllKeys<T[Key]> }
    : T;

type Same<A, B> = [A, B] extends [B, A] ? true : false;

/** Whether an interface has exactly the keys and types that a schema takes as its input. */
export type Describes<Options, Schema extends z.ZodType> = Same<
  [Options, AllKeys<Options>],
  [z.input<Schema>, AllKeys<z.input<Schema>>]
>;

/** Fails to compile unless its argument is `true`. */
export type Assert<Condition extends true> = Condition;
