import { request as send } from "node:http";
import { buffer } from "node:stream/consumers";
import { listen } from "../support/servers.js";

/** Plain round robin: each request goes to the next backend, and on to another only if the connection is refused. */
export async function startBalancer() {
  const backends = [];
  const served = new Map();
  let turn = 0;
  const { url } = await listen(async (request, response) => {
    const body = await buffer(request);
    const forward = (triesLeft) => {
      const backend = backends[turn++ % backends.length];
      const outgoing = send(
        backend + request.url,
        { method: request.method, headers: request.headers, agent: false },
        (reply) => {
          served.set(backend, (served.get(backend) ?? 0) + 1);
          reply.on("error", () => response.destroy()).pipe(response.writeHead(reply.statusCode, reply.headers));
        },
      );
      outgoing.on("error", (error) =>
        error.code === "ECONNREFUSED" && triesLeft ? forward(triesLeft - 1) : response.destroy(),
      );
      outgoing.end(body);
    };
    forward(10);
  });
  return { url, backends, served };
}
