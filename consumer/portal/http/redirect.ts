import type { ServerResponse } from "node:http";

export function redirect(response: ServerResponse, location: string, status = 303): void {
  response.writeHead(status, { location, "cache-control": "no-store", "content-length": 0 }).end();
}
