import type { Command } from "commander";
import type { ProbeFlags } from "../config/probe-settings.js";

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const HELP = `
The probe renders each portlet in each mode, and reads a few of its resources. It
performs no action, and removes any registration that it makes. It exits with 0 when
the producer is sound, else with 1.

Examples:
  wsrp probe "http://127.0.0.1:3001/portlets?WSDL"
  wsrp probe --config portal.yaml --producer hr --json`;

async function run(wsdl: string | undefined, flags: ProbeFlags): Promise<void> {
  const [{ loadProbeSettings }, { probe }, { formatReport }, { printable }] = await Promise.all([
    import("../config/probe-settings.js"),
    import("../../consumer/probe/probe.js"),
    import("../../consumer/probe/format.js"),
    import("../../consumer/rules/format.js"),
  ]);
  const { settings, baseFolder } = await loadProbeSettings(wsdl, flags);
  const { stderr } = process;
  const progress = (step: string): void => {
    if (stderr.isTTY) stderr.write(`\r\x1b[K${printable(step).slice(0, (stderr.columns || 80) - 1)}`);
    else if (step) stderr.write(`${printable(step)}\n`);
  };
  // A second signal ends the process at once, as usual.
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.once(signal, () => {
      progress("Stopping after this call, to remove the registration");
      stop.abort();
    });
  }
  const report = await probe(settings, {
    follow: flags.follow,
    resourceOrigins: settings.resourceOrigins,
    portlets: flags.portlet,
    baseFolder,
    progress,
    signal: stop.signal,
  });
  progress("");
  console.log(flags.json ? JSON.stringify(report, undefined, 2) : formatReport(report));
  process.exitCode = report.sound ? 0 : 1;
}

export function addProbeCommand(program: Command): void {
  program
    .command("probe")
    .summary("examine any producer, and say what is wrong with it")
    .description("Examines a WSRP producer, and says what is wrong with it and what to do about that.")
    .argument("[wsdl-url]", "the producer's WSDL")
    .option("--json", "print the report as JSON")
    .option("--config <file>", "a portal's settings, or one entry of its producers")
    .option("--producer <name>", "which producer of that file to take the settings of")
    .option("--user <name[:password]>", "HTTP Basic credentials; the password may be in WSRP_PROBE_PASSWORD")
    .option("--ca <file>", "a private certificate authority to trust")
    .option("--certificate <file>", "a client certificate")
    .option("--key <file>", "the client certificate's key")
    .option("--proxy <url>", "an outgoing HTTP proxy")
    .option("--property <name=value>", "a registration property; may be repeated", collect)
    .option("--handle <handle>", "use this registration, and make none")
    .option("--portlet <handle>", "render only this portlet; may be repeated", collect)
    .option("--timeout <seconds>", "the deadline of each call (default: 10)")
    .option("--follow", "also contact other origins that the WSDL or the markup names")
    .addHelpText("after", HELP)
    .action(run);
}
