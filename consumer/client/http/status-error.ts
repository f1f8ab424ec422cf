// Errors for HTTP replies that came in place of the XML that was asked for.
import { STATUS_CODES } from "node:http";
import { quoted } from "../../../src/protocol/message-error.js";
import { CallError } from "../call-error.js";
import { single, type HttpReply } from "./exchange.js";
import { displayUrl } from "./network-error.js";

/** Statuses with which a server turns a request away before any portlet sees it. */
const TURNED_AWAY = [401, 403, 404, 405, 407, 411, 413, 414, 415, 429, 431];

export const looksLikeHtml = (body: Buffer): boolean =>
  /<(!doctype\s+)?html[\s>]/i.test(body.toString("latin1", 0, 500));

export function httpError({ status, headers }: HttpReply, url: URL): CallError {
  const location = single(headers.location)?.split(/[?;]/)[0];
  const scheme = status === 401 && single(headers["www-authenticate"])?.split(" ")[0];
  const detail = location ? `, to ${quoted(location)}` : scheme ? `, asking for ${quoted(scheme)} authentication` : "";
  const message = `${displayUrl(url)} answered HTTP ${status} ${STATUS_CODES[status] ?? ""}`.trim() + detail;
  return new CallError("http", message, { status, mayHaveArrived: !TURNED_AWAY.includes(status) });
}
