// Which origins the tap may contact, and how an address at each of them looks from the consumer's side.
//
// Paths stay as they are, since cookies name them. An address on another origin than the WSDL's gets one more query
// parameter, which names that origin and is taken off again.
import { deservesCredentials } from "../client/discovery/fetch-document.js";
import type { Exchange } from "./exchange.js";

const MOST_ORIGINS = 50;
const MOST_DOCUMENTS = 1000;
const MARKER = /[?&]wsrp-tap=([\w.-]+)/;

export interface Destination {
  url: URL;
  /** The path and query exactly as the consumer wrote them. */
  target: string;
  /** Whether it is the WSDL's origin or a port's, and so may be shown the client certificate. */
  isOwn: boolean;
  document: Exchange["document"];
}

const markerOf = (origin: string): string => origin.replace(/[^\w.-]+/g, "-");
const documentKey = (url: URL): string => url.origin + url.pathname + url.search;

export class Addresses {
  readonly #others = new Map<string, { origin: string; isOwn: boolean }>();
  readonly #documents = new Map<string, Exchange["document"]>();

  /** With `follow`, imports and redirects may lead to origins that have no port. */
  constructor(
    readonly wsdl: URL,
    private readonly follow: boolean,
  ) {
    this.#documents.set(documentKey(wsdl), "wsdl");
  }

  /** Nothing if the target names an origin that the WSDL has not. */
  destinationOf(asked: string): Destination | undefined {
    const marker = MARKER.exec(asked)?.[1];
    const place = marker === undefined ? { origin: this.wsdl.origin, isOwn: true } : this.#others.get(marker);
    if (!place || !asked.startsWith("/")) return undefined;
    const target = asked.replace(/\?wsrp-tap=[\w.-]+&/, "?").replace(MARKER, "");
    const url = new URL(place.origin + target);
    return { url, target, isOwn: place.isOwn, document: this.#documents.get(documentKey(url)) };
  }

  /** The address that leads to `url` through the tap at `tapUrl`. Nothing if the tap may not go there. */
  through(url: URL, tapUrl: string): string | undefined {
    const address = tapUrl + url.pathname + url.search;
    if (url.origin === this.wsdl.origin) return address + url.hash;
    const marker = markerOf(url.origin);
    if (this.#others.get(marker)?.origin !== url.origin) return undefined;
    return `${address}${url.search ? "&" : "?"}wsrp-tap=${marker}${url.hash}`;
  }

  admitPort({ origin }: URL): void {
    this.#admit(origin, true);
  }

  /** For an import, or for the place to which a document has moved. */
  admitDocument(url: URL, kind: Exchange["document"]): void {
    if (deservesCredentials(url, this.wsdl)) this.#admit(url.origin, true);
    else if (this.follow) this.#admit(url.origin, false);
    const key = documentKey(url);
    if (this.#documents.size < MOST_DOCUMENTS && !this.#documents.has(key)) this.#documents.set(key, kind);
  }

  #admit(origin: string, isOwn: boolean): void {
    const known = this.#others.get(markerOf(origin));
    if (known?.origin === origin) known.isOwn ||= isOwn;
    else if (!known && this.#others.size < MOST_ORIGINS) this.#others.set(markerOf(origin), { origin, isOwn });
  }
}
