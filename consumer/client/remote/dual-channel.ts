import { Channel } from "../soap/channel.js";
import type { Endpoints } from "../discovery/endpoints.js";
import type { WsdlPort } from "../discovery/wsdl-ports.js";
import type { Network } from "../http/network.js";
import type { CallContext } from "../soap/call.js";
import type { WsSecurity } from "../ws-security.js";

/** A channel to a producer whose WSDL may list the markup port twice, for http and for https. */
export class DualChannel extends Channel {
  /** For calls that demand secure transport. It is this channel itself where there is no choice. */
  readonly secure: Channel;

  constructor(
    network: Network,
    found: Endpoints & { ports?: WsdlPort[] },
    security?: WsSecurity,
    observe?: CallContext["observe"],
  ) {
    super(network, found, security, observe);
    const { version, urls, ports = [] } = found;
    const { endpoints } = network.settings;
    const isSettled = urls.Markup!.protocol === "https:" || endpoints?.markup || endpoints?.origin;
    const other = ports.find((it) => it.version === version && it.port === "Markup" && it.url?.protocol === "https:");
    this.secure =
      isSettled || !other
        ? this
        : new Channel(network, { version, urls: { ...urls, Markup: other.url } }, security, observe);
  }
}
