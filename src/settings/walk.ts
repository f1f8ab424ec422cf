import type { z } from "zod";

export interface SettingKey {
  /** `[]` stands for the items of a list. */
  path: string[];
  schema: z.ZodType;
}

interface Definition {
  shape?: Record<string, z.ZodType>;
  element?: z.ZodType;
  innerType?: z.ZodType;
  in?: z.ZodType;
  out?: z.ZodType;
}

/** Every key under a schema that holds a value rather than further keys, looking through defaults and transforms. */
export function settingKeys(schema: z.ZodType, path: string[] = []): SettingKey[] {
  const { shape, element, innerType, in: input, out } = schema.def as Definition;
  if (shape) return Object.entries(shape).flatMap(([key, member]) => settingKeys(member, [...path, key]));
  if (element) return settingKeys(element, [...path, "[]"]);
  const inner = [innerType, input, out].flatMap((next) => (next ? settingKeys(next, path) : []));
  const deeper = inner.filter((key) => key.path.length > path.length);
  return deeper.length ? deeper : [{ path, schema }];
}
