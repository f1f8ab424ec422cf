import { once } from "node:events";
import { createServer } from "node:http";
import { onCleanup } from "./cleanup.js";

/** Serves a request listener on loopback until `close` is called or the test file ends. */
export async function listen(listener, port = 0) {
  const server = createServer(listener).listen(port, "127.0.0.1");
  await once(server, "listening");
  const close = () =>
    new Promise((resolve) => {
      server.close(resolve);
      server.closeAllConnections();
    });
  onCleanup(close);
  return { server, close, port: server.address().port, url: `http://127.0.0.1:${server.address().port}` };
}

/** A loopback port on which nothing listens. */
export async function freePort() {
  const { port, close } = await listen(() => {});
  await close();
  return port;
}
