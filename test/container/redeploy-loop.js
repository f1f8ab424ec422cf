// Run with --expose-gc. Deploys an application 200 times, and prints the memory in use after 20 and at the end.
import { createContainer } from "../../dist/src/container/container.js";
import { silentLog } from "../../dist/src/observe/log.js";

const container = createContainer({ log: silentLog });
const used = [];
for (let i = 1; i <= 200; i++) {
  await container.deploy(process.argv[2]);
  if (i !== 20 && i !== 200) continue;
  await new Promise(setImmediate);
  globalThis.gc();
  used.push(process.memoryUsage().heapUsed);
}
await container.close();
console.log(JSON.stringify(used));
