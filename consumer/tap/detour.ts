// Leads the addresses in one reply through the tap. These are the only changes that it makes to a reply.
import type { IncomingHttpHeaders } from "node:http";
import { decompress } from "../../src/protocol/soap/http-body.js";
import { charsetOf } from "../../src/text/decode.js";
import { toHttpUrl } from "../client/discovery/fetch-document.js";
import type { Addresses, Destination } from "./addresses.js";
import { LARGEST_BODY } from "./capture.js";
import type { Notice } from "./exchange.js";
import { WsdlLocations } from "./wsdl-locations.js";

const MOST_NOTICES = 50;
const WHOLE_URL = /^([a-z]+:|\/\/)/i;

export class Detour {
  readonly notices: Notice[] = [];
  /**
   * A producer may write into its WSDL whichever host the query or a proxy's header names. So only the WSDL that the
   * operator gave, and what that imports, can add to the origins that the tap contacts.
   */
  readonly #isTrusted: boolean;

  constructor(
    private readonly addresses: Addresses,
    private readonly destination: Destination,
    private readonly tapUrl: string,
    requestHeaders: IncomingHttpHeaders,
  ) {
    const namesHost = Object.keys(requestHeaders).some((name) => name !== "host" && /forwarded|host/.test(name));
    this.#isTrusted = destination.document !== undefined && !namesHost;
  }

  /** Whether the reply to a GET is worth holding back until it is whole. */
  get mayBeDocument(): boolean {
    return this.destination.document !== undefined || /wsdl|xsd/i.test(this.destination.target);
  }

  /** For a `Location` header. */
  redirect(location: string): string {
    const { document } = this.destination;
    const url = this.#urlOf(location);
    if (url && this.#isTrusted) this.addresses.admitDocument(url, document);
    if (url && document && !this.addresses.through(url, this.tapUrl)) this.#note("redirect-not-followed", url);
    return this.#lead(location) ?? location;
  }

  /** The document with its addresses changed, and no longer compressed. Nothing if it stays as it is. */
  async document(sent: Buffer, headers: IncomingHttpHeaders): Promise<Buffer | undefined> {
    const bytes = await decompress(sent, headers["content-encoding"] ?? "", LARGEST_BODY);
    const document = new WsdlLocations(bytes, charsetOf(headers["content-type"]));
    // Ports come first, since an import may be on the origin of one.
    for (const kind of ["port", "import"]) {
      for (const location of document.locations ?? []) {
        const url = location.kind === kind && this.#urlOf(location.value);
        if (url && this.#isTrusted && kind === "port") this.addresses.admitPort(url);
        else if (url && this.#isTrusted) this.addresses.admitDocument(url, "import");
        if (!url || url.origin === this.addresses.wsdl.origin) continue;
        const isLed = this.addresses.through(url, this.tapUrl);
        if (kind === "import" && !isLed) this.#note("import-not-followed", url);
        else if (kind === "port" && isLed) this.#note("port-elsewhere", url);
        else if (kind === "port")
          this.unchanged(`it names ${url.origin}, which the WSDL that the tap was given does not`);
      }
    }
    const changed = document.replace(({ value }) => this.#lead(value));
    return changed.equals(bytes) ? undefined : changed;
  }

  unchanged(reason: string): void {
    if (this.notices.length < MOST_NOTICES) this.notices.push({ kind: "unchanged", reason });
  }

  /** Nothing for an address that is the tap's already, as when the producer has been told that it is its public URL. */
  #urlOf(location: string): URL | undefined {
    const url = toHttpUrl(location, this.destination.url);
    return url?.origin === URL.parse(this.tapUrl)?.origin ? undefined : url;
  }

  #lead(location: string): string | undefined {
    const staysOnTap = !WHOLE_URL.test(location) && this.destination.url.origin === this.addresses.wsdl.origin;
    const url = staysOnTap ? undefined : this.#urlOf(location);
    return url && this.addresses.through(url, this.tapUrl);
  }

  #note(kind: Exclude<Notice["kind"], "unchanged">, { origin }: URL): void {
    if (this.notices.length < MOST_NOTICES) this.notices.push({ kind, origin });
  }
}
