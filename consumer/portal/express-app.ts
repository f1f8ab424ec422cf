// The routes that are not on the path of a page view. Express is loaded when the first of them is asked for.
import type { IncomingMessage } from "node:http";
import { resolve } from "node:path";
import express, { type ErrorRequestHandler, type Express } from "express";
import { PageError } from "../page/page-error.js";
import type { Portal } from "./portal.js";
import { sendFailure } from "./problem.js";
import type { Viewer } from "./viewer.js";

const viewers = new WeakMap<IncomingMessage, Viewer>();

/** The viewer of a request that has reached one of the mounted routers. */
export function viewerOf(request: IncomingMessage): Viewer {
  return viewers.get(request)!;
}

// Express knows an error handler by its four parameters.
const answerFailure: ErrorRequestHandler = (error, request, _response, _next) => sendFailure(viewerOf(request), error);

export async function createExpressApp({ settings, host, mounts }: Portal): Promise<(viewer: Viewer) => void> {
  const app: Express = express().disable("x-powered-by").set("etag", false);
  if (settings.theme.files) {
    app.use(
      "/assets",
      express.static(resolve(host.baseFolder, settings.theme.files), { index: false, redirect: false }),
    );
  }
  for (const mount of mounts) await mount(app);
  app.use((request) => {
    throw new PageError(404, viewerOf(request).text("problem.noPage"));
  });
  app.use(answerFailure);
  return (viewer) => {
    viewers.set(viewer.request, viewer);
    app(viewer.request, viewer.response);
  };
}
