import { z } from "zod";
import { bytes, count, seconds } from "../settings/fields.js";

/** The container's bounds, to be spread into a host's own `limits` object. */
export const containerLimits = {
  applications: count.default(500).describe("Applications deployed at once."),
  archiveBytes: bytes.default(512 * 1024 ** 2).describe("Size of an application archive once unpacked."),
  archiveEntries: count.default(50_000).describe("Files and folders in an application archive."),
  descriptorBytes: bytes.default(8 * 1024 ** 2).describe("Size of one descriptor or resource bundle."),
  portletOutputBytes: bytes.default(32 * 1024 ** 2).describe("What a portlet may write for one render or resource."),
  portletEvents: count.default(100).describe("Events that a portlet may publish from one action or event."),
  preferenceBytes: bytes.default(256 * 1024).describe("Size of the preferences stored for one portlet."),
  sessionAttributeBytes: bytes.default(1024 ** 2).describe("Size of one application's attributes in one session."),
  lifecycleSeconds: seconds
    .default(30)
    .describe("Time for a portlet to load and `init`, for its `destroy`, and for calls to leave a replaced version."),
  stallSeconds: seconds
    .default(20)
    .describe("How long code may block its event loop before its worker is replaced, or `wsrp producer` ends."),
  workerMemoryBytes: bytes
    .default(256 * 1024 ** 2)
    .describe("The heap of an application's worker, and likewise its Buffers."),
};

export type ContainerLimits = z.output<z.ZodObject<typeof containerLimits>>;

/** Fills in the defaults. */
export function limitsOf(given: Partial<ContainerLimits> = {}): ContainerLimits {
  return z.object(containerLimits).parse(given);
}
