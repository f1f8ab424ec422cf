import { z } from "zod";
import { httpUrl, seconds } from "../../src/settings/fields.js";
import { producerPageKeys } from "./settings.js";

export const producerSettings = z.strictObject({
  name: z.string().regex(/^\S{1,200}$/, "expected up to 200 characters with no spaces"),
  wsdl: httpUrl,
  timeoutSeconds: seconds.default(10),
  ...producerPageKeys,
});

export type ProducerSettings = z.output<typeof producerSettings>;
