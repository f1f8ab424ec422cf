import { VERSIONS } from "../../src/protocol/version.js";
import { CallError } from "../client/call-error.js";
import { discover, type Discovery } from "../client/discovery/discover.js";
import { chooseEndpoints } from "../client/discovery/endpoints.js";
import { Network } from "../client/http/network.js";
import { DualChannel } from "../client/remote/dual-channel.js";
import type { RemoteProducerSettings } from "../client/remote/settings.js";
import { WsSecurity } from "../client/security/ws-security.js";
import { checkServices } from "../rules/wsdl.js";
import { VersionExaminer } from "./examine-version.js";
import { ProbeFindings } from "./findings.js";
import { checkImports } from "./imports.js";
import type { ProbeOptions } from "./options.js";
import { checkAddresses, guardFor, NotFollowed } from "./origins.js";
import { checkPolicy } from "./policy-check.js";
import { checkReply } from "./reply-check.js";
import type { Report, VersionReport } from "./report.js";

async function readWsdl(
  network: Network,
  findings: ProbeFindings,
  { follow, progress }: ProbeOptions,
): Promise<Discovery | undefined> {
  progress?.(`Loading ${network.settings.wsdl}`);
  try {
    const discovery = await discover(network, guardFor(network.settings, follow));
    checkPolicy(discovery.wsdl.root, network.settings.wsSecurity, findings);
    checkServices(discovery.wsdl.root, findings);
    return discovery;
  } catch (error) {
    if (error instanceof NotFollowed)
      findings.error(
        "wsdl-elsewhere",
        `the WSDL leads elsewhere: ${error.message}`,
        "Probe that address, or use --follow.",
      );
    else findings.failure("wsdl", error);
    return undefined;
  }
}

async function examine(
  report: Report,
  network: Network,
  security: WsSecurity | undefined,
  settings: RemoteProducerSettings,
  findings: ProbeFindings,
  options: ProbeOptions,
): Promise<void> {
  const { follow = false, signal, portlets } = options;
  const discovery = await readWsdl(network, findings, options);
  if (!discovery) return;
  report.imports = await checkImports(discovery.wsdl, network, findings, options);
  for (const version of settings.version ? [settings.version] : VERSIONS.toReversed()) {
    const ports = discovery.ports.filter((port) => port.version === version);
    if (ports.length === 0 || signal?.aborted) continue;
    const own: VersionReport = {
      version,
      ports: Object.fromEntries(ports.map(({ port, location }) => [port, location])),
      portlets: [],
    };
    report.versions.push(own);
    findings.place = `WSRP ${version}.0`;
    const endpoints = chooseEndpoints(ports, { ...settings, version });
    if (endpoints instanceof CallError) {
      findings.failure("wsdl", endpoints);
      continue;
    }
    const addresses = checkAddresses(endpoints, settings, follow, findings);
    const channel = new DualChannel(network, { ...addresses, ports }, security, (call) =>
      checkReply(call, version, settings, findings),
    );
    await new VersionExaminer(network, channel, settings, findings, options)
      .fill(own)
      .catch((error: unknown) => findings.failure("description", error));
  }
  findings.place = "probe";
  if (signal?.aborted)
    findings.error("interrupted", "the probe was stopped before its end", "Run it again for a whole report.");
  else if (portlets && report.versions.every((version) => version.portlets.length === 0)) {
    findings.error(
      "nothing-rendered",
      "none of the chosen portlets was rendered",
      "Probe without --portlet to list the handles.",
    );
  }
}

/** Examines a producer in each version that it offers. It performs no action, and removes any registration it makes. */
export async function probe(settings: RemoteProducerSettings, options: ProbeOptions = {}): Promise<Report> {
  const { baseFolder = process.cwd() } = options;
  const security = settings.wsSecurity && new WsSecurity(settings.wsSecurity, baseFolder);
  const network = new Network(settings, baseFolder);
  const findings = new ProbeFindings([
    settings.basic?.password,
    settings.wsSecurity?.password,
    settings.registration.handle,
  ]);
  const report: Report = { wsdl: settings.wsdl, sound: false, imports: [], versions: [], findings: [] };
  try {
    await examine(report, network, security, settings, findings, options);
  } finally {
    await network.close();
  }
  report.findings = findings.list();
  report.sound = !findings.hasErrors;
  return report;
}
