import type { Exchange, Message } from "./exchange.js";
import type { MaskedExchange, MaskedMessage } from "./har-entry.js";
import { BodyMasker } from "./mask-body.js";
import { maskHeaders } from "./mask-headers.js";
import type { Reading, ReadBody } from "./read-exchange.js";
import type { Secrets } from "./secrets.js";

/** Learns the secrets of an exchange at once. What it returns makes the exchange fit to be recorded. */
export function maskExchange(
  exchange: Exchange,
  reading: Reading,
  secrets: Secrets,
  isClone: (handle: string) => boolean,
): () => MaskedExchange {
  const masker = new BodyMasker(secrets, isClone);
  const mask = (
    { rawHeaders, headers, body }: Message,
    { bytes, isWhole, problem }: ReadBody,
  ): (() => MaskedMessage) => {
    const masked = maskHeaders(rawHeaders, secrets);
    const content = bytes && masker.mask(bytes, headers["content-type"], isWhole);
    const comment = bytes
      ? "Only its start is kept."
      : `It is left out, since it could not be masked: ${problem?.message}.`;
    return () => ({
      ...(!isWhole && { comment }),
      ...content?.(),
      headers: masked.map(([name, value]) => [name, secrets.hide(value)]),
      size: isWhole ? bytes!.length : body.size,
    });
  };
  const request = mask(exchange.request, reading.requestBody);
  const reply = exchange.reply && mask(exchange.reply, reading.replyBody!);
  const { origin, pathname, search } = new URL(exchange.url);
  const url = origin + secrets.hide(pathname + search);
  return () => ({
    url,
    request: request(),
    reply: reply?.(),
    statusText: secrets.hide(exchange.reply?.statusText ?? ""),
    failure: exchange.failure && secrets.hide(exchange.failure.message),
  });
}
