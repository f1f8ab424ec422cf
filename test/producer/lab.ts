// A producer on a real socket, with a clock that the test moves.
import { join } from "node:path";
import { createProducer } from "../../producer/index.js";
import { packagePath } from "../../src/package-files.js";
import { onCleanup } from "../support/cleanup.js";
import { tempFolder } from "../support/folders.js";
import { recordingLog } from "../support/logs.js";
import { listen } from "../support/servers.js";
import { Consumer } from "./consumer.js";

export * from "./consumer.js";
export * from "./scripts.js";

export const LAB = packagePath("test/producer/fixtures/lab");

/** An application of `count` portlets that write their name. */
export function plainApplication(name, count = 1) {
  const portlet = (_, i) => `<portlet><portlet-name>P${i}</portlet-name><portlet-class>WEB-INF/p.js</portlet-class>
    <supports><mime-type>text/html</mime-type></supports><portlet-info><title>P${i}</title></portlet-info></portlet>`;
  const folder = tempFolder({
    [`${name}/WEB-INF/portlet.xml`]: `<portlet-app version="2.0">${Array.from({ length: count }, portlet).join("")}</portlet-app>`,
    [`${name}/WEB-INF/p.js`]: `import { GenericPortlet } from "wsrp-portal";
      export default class extends GenericPortlet { doView(_, response) { response.write(this.getPortletName()); } }`,
  });
  return join(folder, name);
}

function testClock() {
  let time = Date.UTC(2030, 0, 1);
  return { now: () => time, advance: (seconds) => (time += seconds * 1000) };
}

/** A producer stores no credentials, so it takes no `secretKey` with a location. */
export async function startLab({ secretKey, ...options } = {}) {
  const clock = testClock();
  const { log, ...logged } = recordingLog();
  const producer = await createProducer({ applications: [LAB], log, now: clock.now, ...options });
  onCleanup(() => producer.close());
  const server = await listen(producer.listener);
  const stop = () => server.close().then(() => producer.close());
  const consumer = (settings) => new Consumer(server.url, settings);
  return {
    url: server.url,
    producer,
    clock,
    logged,
    stop,
    consumer,
    registered: (settings) => consumer(settings).register(),
  };
}
