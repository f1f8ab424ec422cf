// A Tailor page of six fragments. Its template is parsed once, and its connections are kept alive.
import { createServer } from "node:http";
import Tailor from "node-tailor";

const [port, upstream] = process.argv.slice(2);
const template = `<html><head><title>Page</title></head><body>${`<fragment src="${upstream}/"></fragment>`.repeat(6)}</body></html>`;
let parsed;

const tailor = new Tailor({ fetchTemplate: async (_request, parse) => (parsed ??= parse(template)) });
createServer(tailor.requestHandler).listen(port, "127.0.0.1");
