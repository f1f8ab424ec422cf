import type { Command } from "commander";
import type { TapFlags } from "../server/tap.js";

const HELP = `
Register the URL that it prints in the consumer, in place of the producer's. Calls pass
unchanged, and each gets a line. Ctrl-C ends it with a summary. It exits with 0 when it
has found no error, else with 1.

A record has passwords, tokens, cookies and handles masked. Markup, form values and
users' names are in it.

Examples:
  wsrp tap "http://127.0.0.1:3001/portlets?WSDL"
  wsrp tap "https://hr.example.org/portlets?WSDL" --host 0.0.0.0 --record hr.har`;

export function addTapCommand(program: Command): void {
  program
    .command("tap")
    .summary("stand between any consumer and producer, and say why they will not talk")
    .description("Passes a consumer's calls on to a producer, and says what is wrong in either direction.")
    .argument("<wsdl-url>", "the producer's WSDL")
    .option("--port <n>", "the port to listen on; 0 takes a free one (default: 3002)")
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .option("--record <file>", "write the calls to a HAR file")
    .option("--json", "print the summary as JSON, and all else to standard error")
    .option("--ca <file>", "a private certificate authority to trust")
    .option("--certificate <file>", "a client certificate to show the producer")
    .option("--key <file>", "the client certificate's key")
    .option("--proxy <url>", "an outgoing HTTP proxy")
    .option("--follow", "also pass on imports and redirects of the WSDL that lead to other origins")
    .addHelpText("after", HELP)
    .action(async (wsdl: string, flags: TapFlags) => (await import("../server/tap.js")).runTap(wsdl, flags));
}
