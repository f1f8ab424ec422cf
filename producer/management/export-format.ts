// The bytes of an export. Consumers keep them for years and bring them to other producers, so the format is fixed.
import { createHash } from "node:crypto";
import { z } from "zod";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { CloneSource } from "../state/clones.js";

const MAGIC = Buffer.from("wsrp-portal export 1\n");
const DIGEST_BYTES = 16;

const portletState = z.strictObject({
  portlet: z.string(),
  preferences: z.array(z.tuple([z.string(), z.array(z.string().nullable())])),
});

/** By reference, it names what the producer keeps. */
export const exportContext = z.strictObject({ reference: z.string().optional() });
/** By value, the state itself. By reference, its place in what the producer keeps. */
export const exportData = z.union([portletState, z.strictObject({ reference: z.string(), index: z.int().min(0) })]);

export type PortletState = z.output<typeof portletState>;

export const toPortletState = ({ portlet, preferences }: CloneSource): PortletState => ({
  portlet,
  preferences: [...preferences] as PortletState["preferences"],
});

// This finds damage. It is no signature, as another producer must accept the data: the content is checked instead.
const digestOf = (json: Buffer): Buffer => createHash("sha256").update(json).digest().subarray(0, DIGEST_BYTES);

export function pack(value: z.input<typeof exportContext> | z.input<typeof exportData>): Buffer {
  const json = Buffer.from(JSON.stringify(value));
  return Buffer.concat([MAGIC, json, digestOf(json)]);
}

export function unpack<S extends z.ZodType>(schema: S, bytes: Buffer): z.output<S> {
  const json = bytes.subarray(MAGIC.length, -DIGEST_BYTES);
  const refusal = "the data is damaged, or is not an export of this kind of producer";
  if (!bytes.subarray(0, MAGIC.length).equals(MAGIC) || !bytes.subarray(-DIGEST_BYTES).equals(digestOf(json))) {
    throw new WsrpFault("InconsistentParameters", refusal);
  }
  try {
    return schema.parse(JSON.parse(json.toString()));
  } catch {
    throw new WsrpFault("InconsistentParameters", refusal);
  }
}
