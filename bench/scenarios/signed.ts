// getMarkup with a SAML assertion, signed in both directions, against WSS4J. A replay is refused, so wrk cannot send
// one message over and over: each round's messages are signed beforehand, and sent once.
import assert from "node:assert/strict";
import { Pool } from "undici";
import { writeRequest } from "../../src/protocol/codec.js";
import { algorithmsOf } from "../../src/ws-security/algorithms.js";
import { readKeyPair, type KeyPair } from "../../src/ws-security/keys/key-pair.js";
import { makeKeyPair } from "../../src/ws-security/keys/self-signed.js";
import { secureMessage } from "../../src/ws-security/secure-message.js";
import { writeAssertion } from "../../src/ws-security/tokens/write-assertion.js";
import { askWss4j, wss4jArguments } from "../../test/ws-security/peers/wss4j.js";
import { median, options, type Result } from "../harness/measure.js";
import { freePort, launch, scratch, scratchFile, SERVER_CORE, until, type Server } from "../harness/processes.js";
import { times, type Section } from "../harness/report.js";
import {
  checkMarkupReply,
  markupRequest,
  markupUrl,
  newDataFolder,
  register,
  soapHeaders,
  startProducer,
} from "../harness/workload.js";

const CONNECTIONS = 16;
const ROUND = 500;

interface Subject {
  name: string;
  server: Server;
  url: string;
  warmUpRounds: number;
}

interface Round {
  perSecond: number;
  cpuSeconds: number;
  latencies: number[];
}

function sign(envelope: string, keyPair: KeyPair): string {
  const now = Date.now();
  const token = writeAssertion("saml11", { user: "alice", issuer: "bench", audience: undefined, now });
  return secureMessage(envelope, { now, timestamp: true, token, algorithms: algorithmsOf(), keyPair }).xml;
}

async function send({ server, url }: Subject, messages: string[]): Promise<Round> {
  const { origin, pathname, search } = new URL(url);
  const pool = new Pool(origin, { connections: CONNECTIONS });
  const request = { path: pathname + search, method: "POST", headers: soapHeaders("getMarkup") };
  const pending = messages.values();
  const latencies: number[] = [];
  let reply = "";
  const work = async (): Promise<void> => {
    for (const body of pending) {
      const sent = performance.now();
      reply = await (await pool.request({ ...request, body })).body.text();
      assert(reply.includes("SignatureValue"), reply);
      latencies.push(performance.now() - sent);
    }
  };
  const [started, cpuBefore] = [performance.now(), server.cpuSeconds()];
  await Promise.all(Array.from({ length: CONNECTIONS }, work));
  const round = {
    perSecond: (1000 * ROUND) / (performance.now() - started),
    cpuSeconds: server.cpuSeconds() - cpuBefore,
    latencies,
  };
  checkMarkupReply(reply);
  await pool.close();
  return round;
}

function resultOf({ name, server }: Subject, rounds: Round[]): Result {
  const rates = rounds.map((round) => round.perSecond);
  const latencies = rounds.flatMap((round) => round.latencies).sort((a, b) => a - b);
  return {
    name,
    perSecond: median(rates),
    slowest: Math.min(...rates),
    fastest: Math.max(...rates),
    p50: median(latencies),
    p99: latencies[Math.floor(latencies.length * 0.99)]!,
    busy: median(rounds.map((round) => (round.cpuSeconds * round.perSecond) / ROUND)),
    megabytes: server.residentMegabytes(),
  };
}

async function writeKeyPair(name: string): Promise<{ certificate: string; key: string }> {
  const { certificate, key } = await makeKeyPair(name, 1);
  return { certificate: scratchFile(`${name}.pem`, certificate), key: scratchFile(`${name}.key`, key) };
}

export async function signed(): Promise<Section> {
  const [portal, keyPair] = [await writeKeyPair("portal"), await writeKeyPair("producer")];
  const authentication = {
    keyPair,
    markupOnly: true,
    consumers: [{ name: "portal", signingCertificate: portal.certificate }],
  };
  const config = scratchFile("signed.json", JSON.stringify({ authentication }));
  const producer = await startProducer(SERVER_CORE, ["--data", newDataFolder(), "--config", config]);
  const url = await markupUrl(producer);
  const envelope = writeRequest(2, "getMarkup", markupRequest(await register(url)));
  const signer = readKeyPair(portal, "portal", scratch);

  // WSS4J signs the very reply that our portlet gives.
  const port = await freePort();
  const wss4j = launch(SERVER_CORE, port, ["java", ...(await wss4jArguments(scratch, port))]);
  const reply = await (await fetch(url, { method: "POST", body: sign(envelope, signer) })).text();
  const unsigned = reply.replace(/<soap:Header>.*<\/soap:Header><soap:Body[^>]*>/s, "<soap:Body>");
  await until(() => askWss4j(wss4j.url, "reply", unsigned));

  const subjects: Subject[] = [
    { name: "wsrp producer", server: producer, url, warmUpRounds: 6 },
    { name: "WSS4J, no SOAP stack", server: wss4j, url: `${wss4j.url}/answer?signer=producer`, warmUpRounds: 25 },
  ];
  const newMessages = (): string[] => Array.from({ length: ROUND }, () => sign(envelope, signer));
  for (const subject of subjects) {
    console.error(`  warming up ${subject.name}`);
    let messages: string[] = [];
    for (let round = 0; round < subject.warmUpRounds / (options.quick ? 3 : 1); round++) {
      // WSS4J takes a message again until it expires, which spares some signing.
      if (subject.server === producer || round % 5 === 0) messages = newMessages();
      await send(subject, messages);
    }
  }
  const rounds = subjects.map((): Round[] => []);
  for (let round = 0; round < (options.quick ? 3 : 7); round++) {
    const messages = newMessages();
    for (const [i, subject] of subjects.entries()) rounds[i]!.push(await send(subject, messages));
  }
  const results = subjects.map((subject, i) => resultOf(subject, rounds[i]!));
  await Promise.all(subjects.map(({ server }) => server.stop()));
  const [ours, theirs] = rounds.map((all) => (1000 * median(all.map((round) => round.cpuSeconds))) / ROUND) as [
    number,
    number,
  ];
  const findings = [
    `Rate: ${times(results[0]!.perSecond, results[1]!.perSecond)} WSS4J`,
    `Processor time for a call: ${ours.toFixed(2)} ms; WSS4J ${theirs.toFixed(2)} ms`,
  ];
  return { title: "getMarkup, signed", results, findings };
}
