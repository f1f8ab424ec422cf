// The limit: `node:http` answering constant bytes. It also serves the fragments of Tailor's and Podium's pages.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";

const [port, file, type] = process.argv.slice(2);
const body = readFileSync(file);
const manifest = JSON.stringify({ name: "list", version: "1", content: "/" });

createServer((request, response) => {
  if (request.url === "/manifest.json") return response.setHeader("content-type", "application/json").end(manifest);
  request
    .resume()
    .on("end", () => response.writeHead(200, { "content-type": type, "content-length": body.length }).end(body));
}).listen(port, "127.0.0.1");
