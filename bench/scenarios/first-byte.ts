// How long a page's first byte takes, with a healthy producer and with one that hangs.
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "../harness/measure.js";
import { OTHER_CORE, SERVER_CORE } from "../harness/processes.js";
import type { Section } from "../harness/report.js";
import { pageOf, startPortal, startProducer } from "../harness/workload.js";

async function millisecondsToFirstByte(url: string, samples: number): Promise<number> {
  const runs: number[] = [];
  while (runs.length < samples) {
    const started = performance.now();
    const body = (await fetch(url)).body!.getReader();
    await body.read();
    runs.push(performance.now() - started);
    await body.cancel();
    await sleep(10);
  }
  return median(runs);
}

export async function firstByte(): Promise<Section> {
  const producer = await startProducer(OTHER_CORE);
  const portal = await startPortal(SERVER_CORE, {
    producers: [{ name: "bench", wsdl: `${producer.url}/portlets?WSDL` }],
    pages: [pageOf("home", "bench", "list.List")],
  });
  const url = `${portal.url}/pages/home`;
  await millisecondsToFirstByte(url, 300);
  const healthy = await millisecondsToFirstByte(url, 21);
  // A stopped process still accepts connections. The samples end long before any timeout could trip the breaker.
  process.kill(producer.pid, "SIGSTOP");
  const hanging = await millisecondsToFirstByte(url, 21);
  await Promise.all([producer.stop("SIGKILL"), portal.stop("SIGKILL")]);
  const findings = [`Healthy producer: ${healthy.toFixed(1)} ms; hanging producer: ${hanging.toFixed(1)} ms`];
  return { title: "First byte of a page", results: [], findings };
}
