import type { AlgorithmSuite } from "../algorithms.js";
import type { SecurityProfile } from "../profiles.js";

/** One way to satisfy a producer's policy. The keys are those of the consumer's `wsSecurity` setting. */
export interface Requirement {
  profile: SecurityProfile;
  algorithmSuite?: AlgorithmSuite;
}
