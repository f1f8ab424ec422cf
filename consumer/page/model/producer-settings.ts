import type { z } from "zod";
import { remoteProducerSettings } from "../../client/remote/settings.js";
import { producerPageKeys } from "./settings.js";

/** One entry of `producers`: how to reach it, and how pages treat it. */
export const producerSettings = remoteProducerSettings.extend(producerPageKeys);

export type ProducerSettings = z.output<typeof producerSettings>;
