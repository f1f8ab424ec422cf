import type { IncomingMessage } from "node:http";
import express from "express";
import type { Container, StaticFile } from "../../src/container/host.js";
import type { HttpCall } from "../call.js";

const chosen = new WeakMap<IncomingMessage, StaticFile>();

/** The container decides which files are public. Express adds validators and ranges. */
const sender = express()
  .disable("x-powered-by")
  .use((request, response) => {
    const { path, mimeType } = chosen.get(request)!;
    const headers = { "content-type": mimeType, "x-content-type-options": "nosniff" };
    // The data folder, where archives are unpacked, usually has a name that starts with a dot.
    response.sendFile(path, { dotfiles: "allow", headers }, (error?: Error & { status?: number }) => {
      if (!error) return;
      if (response.headersSent) response.destroy();
      else response.sendStatus(error.status ?? 500);
    });
  });

/** Resolves to whether the application has such a public file. */
export async function sendStaticFile(
  container: Pick<Container, "staticFile">,
  { request, response, application }: HttpCall,
  path: string,
): Promise<boolean> {
  const file = await container.staticFile(application!, path);
  if (!file) return false;
  chosen.set(request, file);
  sender(request, response);
  return true;
}
