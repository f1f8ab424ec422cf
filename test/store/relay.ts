import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onCleanup } from "../support/cleanup.js";
import { tempDatabase } from "../support/stores.js";

/** A new database behind a relay on loopback, which a test can make fail in the ways that a network does. */
export async function relayedDatabase() {
  const direct = await tempDatabase();
  const url = new URL(direct);
  const target = { host: url.hostname, port: url.port };
  const links = new Set();
  let hanging = false;
  const flow = ([near, far]) => near.pipe(far).pipe(near);
  const stall = ([near, far]) => [near.unpipe(far), far.unpipe(near)];
  const relay = createServer({ noDelay: true }, (near) => {
    const link = [near, connect({ ...target, noDelay: true })];
    links.add(link);
    const end = () => [links.delete(link), ...link.map((socket) => socket.destroy())];
    for (const socket of link) socket.on("error", () => {}).on("close", end);
    if (!hanging) flow(link);
  });
  const mend = (port = url.port) => once(relay.listen(port, "127.0.0.1"), "listening");
  const cut = () => {
    relay.close();
    for (const socket of [...links].flat()) socket.destroy();
  };
  onCleanup(cut);
  await mend(0);
  url.host = `127.0.0.1:${relay.address().port}`;
  return {
    database: url.href,
    direct,
    /** Closes every connection and refuses new ones, until `mend`. */
    cut,
    mend,
    /** Accepts connections and passes nothing on, until `resume`. */
    hang() {
      hanging = true;
      links.forEach(stall);
    },
    resume() {
      hanging = false;
      links.forEach(flow);
    },
    /** The connections of the moment fall silent for ever, and new ones work. */
    failOver: () => links.forEach(stall),
  };
}
