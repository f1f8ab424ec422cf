import type { Numeric } from "../src/settings/options.js";

/**
 * Bounds on sizes, counts and times. A size is a number of bytes, or text such as `"16MB"`.
 *
 * @example
 * const limits: ProducerLimitOptions = { requestBytes: "8MB", callSeconds: 20 };
 */
export interface ProducerLimitOptions {
  /** The size of a SOAP request, before and after decompression. The default is `"48MB"`. */
  requestBytes?: Numeric | undefined;
  /** How deeply the elements of a request may nest. The default is 100. */
  xmlDepth?: Numeric | undefined;
  /** The elements and attributes in a request. The default is 200,000. */
  xmlNodes?: Numeric | undefined;
  /** The portlets, events or sessions that one call may name. The default is 1000. */
  batchSize?: Numeric | undefined;
  /** The length of a URL made from a consumer's template. The default is `"256KB"`. */
  urlBytes?: Numeric | undefined;
  /** How long a portlet with no deadline of its own may take over a call. The default is 60. */
  callSeconds?: Numeric | undefined;
  /** How long the test page waits for a portlet's preview. The default is 10. */
  previewSeconds?: Numeric | undefined;
  /** The registrations that consumers may make. The default is 10,000. */
  registrations?: Numeric | undefined;
  /** The size of one registration's data. The default is `"64KB"`. */
  registrationBytes?: Numeric | undefined;
  /** The clones of all registrations together. The default is 2,000,000. */
  clones?: Numeric | undefined;
  /** The clones of one registration. Unregistered callers count as one. The default is 1,000,000. */
  clonesPerRegistration?: Numeric | undefined;
  /** The size of one clone, as it is stored. The default is `"512KB"`. */
  cloneBytes?: Numeric | undefined;
  /** The size of all clones' preferences together. The default is `"2GB"`. */
  allCloneBytes?: Numeric | undefined;
  /** The sessions of all registrations together. The default is 200,000. */
  sessions?: Numeric | undefined;
  /** The sessions of one registration. Past this, its least used ones end. The default is 100,000. */
  sessionsPerRegistration?: Numeric | undefined;
  /** The longest idle time that a portlet may ask for. The default is 604,800 (a week). */
  sessionIdleSeconds?: Numeric | undefined;
  /** The size of one session. The default is `"2MB"`. */
  sessionBytes?: Numeric | undefined;
  /** The size of all sessions together. The default is `"1GB"`. */
  allSessionBytes?: Numeric | undefined;
  /** The exports by reference that are kept. The default is 1000. */
  exports?: Numeric | undefined;
  /** The preferences that one call may export or copy. The default is `"16MB"`. */
  exportBytes?: Numeric | undefined;
  /** The size of all kept exports together. The default is `"256MB"`. */
  allExportBytes?: Numeric | undefined;
  /** The password digests and signed messages that are remembered against replay. The default is 2,000,000. */
  nonces?: Numeric | undefined;
  /** Wrong passwords for one consumer's name from one address. More get 429. The default is 20. */
  attempts?: Numeric | undefined;
  /** The time over which wrong passwords are counted. The default is 60. */
  attemptSeconds?: Numeric | undefined;
  /** The registrations, clones and sessions held in memory, of each kind. The default is 20,000. */
  cachedRows?: Numeric | undefined;
  /** The memory for each of those three caches. The default is `"16MB"`. */
  cachedRowBytes?: Numeric | undefined;
  /** The time between sweeps for what has expired. The default is 60. */
  sweepSeconds?: Numeric | undefined;
  /** The rows of each kind that one sweep removes. The default is 50,000. */
  sweepRows?: Numeric | undefined;
  /** Applications deployed at once. The default is 500. */
  applications?: Numeric | undefined;
  /** Size of an application archive once unpacked. The default is `"512MB"`. */
  archiveBytes?: Numeric | undefined;
  /** Files and folders in an application archive. The default is 50,000. */
  archiveEntries?: Numeric | undefined;
  /** Size of one descriptor or resource bundle. The default is `"8MB"`. */
  descriptorBytes?: Numeric | undefined;
  /** What a portlet may write for one render or resource. The default is `"32MB"`. */
  portletOutputBytes?: Numeric | undefined;
  /** Events that a portlet may publish from one action or event. The default is 100. */
  portletEvents?: Numeric | undefined;
  /** Size of the preferences stored for one portlet. The default is `"256KB"`. */
  preferenceBytes?: Numeric | undefined;
  /** Size of one application's attributes in one session. The default is `"1MB"`. */
  sessionAttributeBytes?: Numeric | undefined;
  /**
   * Time for a portlet to load and `init`, for its `destroy`, and for calls to leave a replaced version.
   * The default is 30.
   */
  lifecycleSeconds?: Numeric | undefined;
  /** How long code may block its event loop before its worker is replaced, or `wsrp producer` ends. The default is 20. */
  stallSeconds?: Numeric | undefined;
  /** The heap of an application's worker, and likewise its Buffers. The default is 256 MiB. */
  workerMemoryBytes?: Numeric | undefined;
}
