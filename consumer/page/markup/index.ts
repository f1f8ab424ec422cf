// Rewriting tokens, repairing fragments, and the markup cache.
export { isForAll, MarkupCache, type CacheEntry, type CacheKeys } from "./cache.js";
export { Evictions } from "./evictions.js";
export { FragmentReader, type Fragment } from "./fragment.js";
export { needsOf } from "./needs.js";
export { leadsToToken, Rewriter, usesGetResource, type TokenSource } from "./rewriter.js";
export { PageHead } from "./page-head.js";
