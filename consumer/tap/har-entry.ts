// An entry of the record, in the HTTP Archive format 1.2. It shows the call as the producer had it.
import type { Cookie, Entry } from "har-format";
import { cookiesIn } from "../rules/cookies.js";
import type { Exchange, Header, Message } from "./exchange.js";
import type { MaskedBody } from "./mask-body.js";

/** What may be recorded of a message. */
export interface MaskedMessage extends MaskedBody {
  headers: Header[];
  /** The size of the body when it is not compressed. */
  size: number;
}

export interface MaskedExchange {
  url: string;
  request: MaskedMessage;
  reply: MaskedMessage | undefined;
  statusText: string;
  failure: string | undefined;
}

const valuesOf = (headers: Header[], wanted: string): string[] =>
  headers.filter(([name]) => name.toLowerCase() === wanted).map(([, value]) => value);

const listOf = (pairs: Iterable<Header>): Cookie[] => [...pairs].map(([name, value]) => ({ name, value }));

/** HAR wants a URL by RFC 3986, which allows fewer characters than consumers send. */
const strictUrl = (url: string): string =>
  url.replace(
    /(\/\/[^/]*)(.*)/s,
    (_, host: string, rest: string) => host + rest.replace(/[[\]|{}^`\\]|%(?![\da-f]{2})/gi, encodeURIComponent),
  );

const textFor = (content: MaskedBody["content"]): string | undefined =>
  Buffer.isBuffer(content) ? content.toString("base64") : content;

/** What a request and a response have alike. */
function partsOf(
  message: Message | undefined,
  headers: Header[],
  cookies: string[],
): Pick<Entry["request"], "httpVersion" | "cookies" | "headers" | "headersSize" | "bodySize"> {
  return {
    httpVersion: message ? `HTTP/${message.httpVersion}` : "",
    cookies: listOf(cookiesIn(cookies.join(";"))),
    headers: listOf(headers),
    headersSize: -1,
    bodySize: message?.body.size ?? -1,
  };
}

/** `summary` becomes the entry's comment. */
export function harEntry(exchange: Exchange, masked: MaskedExchange, summary: string): Entry {
  const { startedAt, sentAt, answeredAt, endedAt } = exchange;
  const { request, reply: { headers = [], content, comment, size = 0 } = {} } = masked;
  const typeOf = (own: Header[]): string => valuesOf(own, "content-type")[0] ?? "";
  // HAR has no word for a request's body that is not text. Fields of one's own start with an underscore.
  const postData = {
    mimeType: typeOf(request.headers),
    text: textFor(request.content) ?? "",
    ...(Buffer.isBuffer(request.content) && { _encoding: "base64" }),
    comment: request.comment,
  };
  return {
    startedDateTime: new Date(startedAt).toISOString(),
    time: endedAt - startedAt,
    request: {
      method: exchange.method,
      url: strictUrl(masked.url),
      ...partsOf(exchange.request, request.headers, valuesOf(request.headers, "cookie")),
      queryString: listOf(new URLSearchParams(masked.url.replace(/^[^?]*/, ""))),
      postData: exchange.request.body.size ? postData : undefined,
    },
    response: {
      // Browsers record a request that got no reply with the status 0.
      status: exchange.reply?.status ?? 0,
      statusText: masked.statusText,
      ...partsOf(
        exchange.reply,
        headers,
        valuesOf(headers, "set-cookie").map((cookie) => cookie.split(";")[0]!),
      ),
      content: {
        size,
        mimeType: typeOf(headers),
        text: textFor(content),
        encoding: Buffer.isBuffer(content) ? "base64" : undefined,
        comment,
      },
      redirectURL: valuesOf(headers, "location")[0] ?? "",
      ...(masked.failure && { _error: masked.failure }),
    },
    cache: {},
    timings: { send: sentAt - startedAt, wait: answeredAt - sentAt, receive: endedAt - answeredAt },
    comment: summary,
  };
}
