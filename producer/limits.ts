import { z } from "zod";
import { containerLimits } from "../src/container/limits.js";
import { bytes, count, longSeconds, seconds } from "../src/settings/fields.js";

/** Every bound of the producer. */
export const producerLimits = z.strictObject({
  ...containerLimits,
  // A portal's largest form, 32 MB, takes 43 MB as base64.
  requestBytes: bytes.prefault("48MB").describe("The size of a SOAP request, before and after decompression."),
  xmlDepth: count.default(100).describe("How deeply the elements of a request may nest."),
  xmlNodes: count.default(200_000).describe("The elements and attributes in a request."),
  batchSize: count.default(1000).describe("The portlets, events or sessions that one call may name."),
  urlBytes: bytes.prefault("256KB").describe("The length of a URL made from a consumer's template."),
  callSeconds: seconds.default(60).describe("How long a portlet with no deadline of its own may take over a call."),
  previewSeconds: seconds.default(10).describe("How long the test page waits for a portlet's preview."),
  registrations: count.default(10_000).describe("The registrations that consumers may make."),
  registrationBytes: bytes.prefault("64KB").describe("The size of one registration's data."),
  clones: count.default(2_000_000).describe("The clones of all registrations together."),
  clonesPerRegistration: count
    .default(1_000_000)
    .describe("The clones of one registration. Unregistered callers count as one."),
  cloneBytes: bytes.prefault("512KB").describe("The size of one clone, as it is stored."),
  allCloneBytes: bytes.prefault("2GB").describe("The size of all clones' preferences together."),
  sessions: count.default(200_000).describe("The sessions of all registrations together."),
  sessionsPerRegistration: count
    .default(100_000)
    .describe("The sessions of one registration. Past this, its least used ones end."),
  sessionIdleSeconds: longSeconds.default(7 * 86_400).describe("The longest idle time that a portlet may ask for."),
  sessionBytes: bytes.prefault("2MB").describe("The size of one session."),
  allSessionBytes: bytes.prefault("1GB").describe("The size of all sessions together."),
  exports: count.default(1000).describe("The exports by reference that are kept."),
  exportBytes: bytes.prefault("16MB").describe("The preferences that one call may export or copy."),
  allExportBytes: bytes.prefault("256MB").describe("The size of all kept exports together."),
  nonces: count
    .default(2_000_000)
    .describe("The password digests and signed messages that are remembered against replay."),
  attempts: count.default(20).describe("Wrong passwords for one consumer's name from one address. More get 429."),
  attemptSeconds: longSeconds.default(60).describe("The time over which wrong passwords are counted."),
  cachedRows: count.default(20_000).describe("The registrations, clones and sessions held in memory, of each kind."),
  cachedRowBytes: bytes.prefault("16MB").describe("The memory for each of those three caches."),
  sweepSeconds: seconds.default(60).describe("The time between sweeps for what has expired."),
  sweepRows: count.default(50_000).describe("The rows of each kind that one sweep removes."),
});

export type ProducerLimits = z.output<typeof producerLimits>;
