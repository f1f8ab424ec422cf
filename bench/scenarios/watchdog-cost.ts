// The watchdog costs less than two runs of a server differ by, so its two parts are timed alone: the timers of both
// threads in an idle process, and the note of which portlet was called. Prints microseconds of processor time.
import { setTimeout as sleep } from "node:timers/promises";
import { pino } from "pino";
import { noteCall } from "../../src/container/application/running-code.js";
import { startWatchdog } from "../../src/container/isolation/watchdog.js";

const SECONDS = 10;
const CALLS = 1e6;

async function microseconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

startWatchdog(600, pino({ enabled: false }));
// V8 collects the garbage of a start some seconds later.
await sleep(SECONDS * 2000);
const eachSecond = (await microseconds(() => sleep(SECONDS * 1000))) / SECONDS;
const allCalls = await microseconds(() => {
  // A call of the same portlet as the last is not noted, so two take turns.
  for (let call = 0; call < CALLS; call++) noteCall(call % 2 ? "samples.Greeter" : "samples.Table");
});
console.log(JSON.stringify({ eachSecond, eachCall: allCalls / CALLS }));
