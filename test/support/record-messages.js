// Loaded into the servers that tests start, so that their SOAP messages are validated too.
import { subscribe } from "node:diagnostics_channel";
import { appendFileSync } from "node:fs";
import { join } from "node:path";

const file = join(process.env.WSRP_TEST_MESSAGES, `${process.pid}.jsonl`);
subscribe("wsrp-portal:message-written", (xml) => appendFileSync(file, `${JSON.stringify(xml)}\n`));
