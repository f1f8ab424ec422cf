// A real producer to which bad things happen, in turn.
import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort, launch, OTHER_CORE, until, wsrpCommand } from "../harness/processes.js";
import { newDataFolder } from "../harness/workload.js";

const TROUBLE_MS = 5000;

export async function troubledProducer(
  applications: string[],
): Promise<{ url: string; nextTrouble(): Promise<string> }> {
  const [port, publicPort, data] = [await freePort(), await freePort(), newDataFolder()];
  const url = `http://127.0.0.1:${publicPort}`;
  const start = () =>
    launch(
      OTHER_CORE,
      port,
      wsrpCommand(port, "producer", ...applications, "--data", data, "--public-url", url, "--log-level", "error"),
    );
  let producer = start();
  let resetting = false;

  const relay = createServer((near) => {
    const far = connect(port, "127.0.0.1");
    const join = (from: Socket, to: Socket): Socket =>
      from
        .on("error", () => {})
        .on("close", () => to.destroy())
        .pipe(to);
    far.on("data", () => resetting && !near.destroyed && near.resetAndDestroy());
    join(near, far);
    join(far, near);
  });
  await once(relay.listen(publicPort, "127.0.0.1"), "listening");
  const answers = () => until(() => fetch(`${url}/healthz`));
  await answers();

  const troubles = Object.entries({
    async hang() {
      process.kill(producer.pid, "SIGSTOP");
      await sleep(TROUBLE_MS);
      process.kill(producer.pid, "SIGCONT");
    },
    async reset() {
      resetting = true;
      await sleep(TROUBLE_MS);
      resetting = false;
    },
    async restart() {
      await producer.stop("SIGKILL");
      await sleep(TROUBLE_MS);
      producer = start();
      await answers();
    },
  });
  let turn = 0;
  return {
    url,
    async nextTrouble() {
      const [name, cause] = troubles[turn++ % troubles.length]!;
      await cause();
      return name;
    },
  };
}
