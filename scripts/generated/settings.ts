// What is derived from the settings' declarations: JSON Schemas for editors, and the table of limits.
import { z } from "zod";
import { serverLimits, serverShape } from "../../cli/config/server-settings.js";
import { portalSettings } from "../../consumer/portal/index.js";
import { producerSettings } from "../../producer/settings.js";
import { settingKeys, type SettingKey } from "../../src/settings/walk.js";

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** Adds what zod cannot see through a conversion from text: a default, and sizes such as "64MB". */
function complete(root: JsonSchema, { path, schema }: SettingKey): void {
  const node = path.reduce<JsonSchema | undefined>(
    (parent, key) => (key === "[]" ? parent?.items : parent?.properties?.[key]) as JsonSchema | undefined,
    root,
  );
  if (!node) return;
  const { data: fallback } = schema.safeParse(undefined);
  if (typeof fallback === "number" || typeof fallback === "boolean") node.default = fallback;
  if (schema.safeParse("1KB").data === 1024)
    Object.assign(node, { type: ["integer", "string"], pattern: "^\\d+ *([KkMmGg]?i?[Bb])?$" });
}

export function jsonSchemas(): [path: string, text: string][] {
  return Object.entries({ portal: portalSettings, producer: producerSettings }).map(([kind, own]) => {
    const settings = z.strictObject({ ...serverShape, ...own.shape });
    const schema = z.toJSONSchema(settings, {
      io: "input",
      target: "draft-7",
      unrepresentable: "any",
    });
    for (const key of settingKeys(settings)) complete(schema, key);
    return [
      `schemas/${kind}.schema.json`,
      `${JSON.stringify({ title: `The settings of wsrp ${kind}`, ...schema }, null, 2)}\n`,
    ];
  });
}

type Unit = [size: number, name: string];
const BYTES: Unit[] = [
  [1024 ** 3, " GB"],
  [1024 ** 2, " MB"],
  [1024, " KB"],
  [1, " bytes"],
];
const SECONDS: Unit[] = [
  [86_400, " d"],
  [3600, " h"],
  [1, " s"],
];

function showDefault(key: string, value: number): string {
  const units = /bytes$/i.test(key) ? BYTES : /seconds$/i.test(key) ? SECONDS : [];
  const [size, name] = units.find(([unit]) => value % unit === 0) ?? units.at(-1) ?? [1, ""];
  return (value / size).toLocaleString("en") + name;
}

function rows(server: string, keys: SettingKey[]): string[] {
  return keys.map(({ path, schema }) => {
    const key = path.join(".").replaceAll(".[]", "[]");
    if (!schema.description) throw new Error(`the limit ${key} has no description`);
    return `| ${server} | \`${key}\` | ${showDefault(key, schema.parse(undefined) as number)} | ${schema.description} |`;
  });
}

export function limitsTable(): string {
  const limitsOf = (schema: z.ZodType): SettingKey[] =>
    settingKeys(schema).filter(({ path }) => path.includes("limits"));
  return [
    "| Server | Setting | Default | What it bounds |",
    "| --- | --- | --- | --- |",
    ...rows("both", settingKeys(serverLimits, ["server"])),
    ...rows("producer", limitsOf(producerSettings)),
    ...rows("portal", limitsOf(portalSettings)),
  ].join("\n");
}
