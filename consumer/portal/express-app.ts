// The routes that are not on the path of a page view. Express is loaded when the first of them is asked for.
import express from "express";
import type { ErrorRequestHandler, Router } from "express";
import type { Log } from "../../src/observe/log.js";
import type { Assets } from "./http/index.js";
import { sendError } from "./send-error.js";
import { PortalError } from "./text/index.js";
import { viewerByRequest, type Viewer } from "./ui/index.js";

/** `themeFiles` is the operator's folder of fonts and images. */
export async function createExpressApp(
  assets: Assets,
  themeFiles: string | undefined,
  log: Log,
  addRoutes: (router: Router) => Promise<void>,
): Promise<(viewer: Viewer) => void> {
  const app = express().disable("x-powered-by").set("etag", false);
  if (themeFiles) app.use("/assets", express.static(themeFiles, { index: false, redirect: false }));
  // Behind a balancer, one of the administration's assets may be the first thing that this instance is asked for.
  app.use("/assets/:name", (request, response, next) => assets.serve(request.params.name, request, response) || next());
  const router = express.Router();
  await addRoutes(router);
  app.use(router);
  app.use(() => {
    throw new PortalError("problem.noPage", { status: 404 });
  });
  // Express knows an error handler by its four parameters.
  const onError: ErrorRequestHandler = (error, request, _response, _next) =>
    sendError(viewerByRequest.get(request)!, error, log);
  app.use(onError);
  return (viewer) => {
    viewerByRequest.set(viewer.request, viewer);
    app(viewer.request, viewer.response);
  };
}
