import { Channel } from "../soap/channel.js";
import { settingOf, type Endpoints } from "../discovery/endpoints.js";
import type { WsdlPort } from "../discovery/wsdl-ports.js";
import type { Network } from "../http/network.js";
import type { CallContext } from "../soap/call.js";
import type { WsSecurity } from "../security/ws-security.js";

/** A channel to a producer whose WSDL may list the markup port twice, for http and for https. */
export class DualChannel extends Channel {
  /** For calls that demand secure transport. It is this channel itself where there is no choice. */
  readonly secure: Channel;
  /** Every SOAP address that we know of, in either version. */
  readonly portUrls: readonly URL[];
  /** For each origin in the WSDL that `endpoints` overrides, the one that we use. Resources move with the ports. */
  readonly movedOrigins = new Map<string, string>();

  constructor(
    network: Network,
    found: Endpoints & { ports?: WsdlPort[] },
    security?: WsSecurity,
    observe?: CallContext["observe"],
  ) {
    super(network, found, security, observe);
    const { version, urls, ports = [] } = found;
    const { endpoints } = network.settings;
    this.portUrls = [...Object.values(urls), ...ports.map(({ url }) => url)].filter((url) => url !== undefined);
    for (const { port, url } of ports) {
      const used = urls[port]?.origin;
      const isOverridden = endpoints?.origin ?? endpoints?.[settingOf(port)];
      // Where ports have moved to several origins, resources are most likely with the markup.
      const isBest = port === "Markup" || !this.movedOrigins.has(url?.origin ?? "");
      if (url && used && isOverridden && isBest) this.movedOrigins.set(url.origin, used);
    }
    const isSettled = urls.Markup!.protocol === "https:" || endpoints?.markup || endpoints?.origin;
    const other = ports.find((it) => it.version === version && it.port === "Markup" && it.url?.protocol === "https:");
    this.secure =
      isSettled || !other
        ? this
        : new Channel(network, { version, urls: { ...urls, Markup: other.url } }, security, observe);
  }
}
