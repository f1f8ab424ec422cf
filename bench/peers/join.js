// The limit for a page in Node: `node:http` fetching six fragments and joining them, with no check and no timeout.
import { Agent, createServer, get } from "node:http";

const [port, upstream] = process.argv.slice(2);
const { hostname: host, port: upstreamPort } = new URL(upstream);
const options = { host, port: upstreamPort, agent: new Agent({ keepAlive: true }) };

const fetchFragment = () =>
  new Promise((resolve, reject) => {
    const chunks = [];
    const collect = (reply) => reply.on("data", (chunk) => chunks.push(chunk)).on("end", () => resolve(chunks));
    get(options, collect).on("error", reject);
  });

createServer((_request, response) => {
  Promise.all(Array.from({ length: 6 }, fetchFragment)).then(
    (fragments) => response.setHeader("content-type", "text/html").end(Buffer.concat(fragments.flat())),
    () => response.writeHead(502).end(),
  );
}).listen(port, "127.0.0.1");
