// Actions that store a preference. Each is on disk before it is answered.
import assert from "node:assert/strict";
import { readResponse, writeRequest } from "../../src/protocol/codec.js";
import { parseEnvelope } from "../../src/protocol/soap/envelope.js";
import { measure, type Subject } from "../harness/measure.js";
import { newDatabase } from "../harness/postgres.js";
import { SERVER_CORE } from "../harness/processes.js";
import type { Section } from "../harness/report.js";
import { call, markupRequest, markupUrl, register, soapHeaders, startProducer } from "../harness/workload.js";

const ACTION = "performBlockingInteraction";
/** Each has a clone of their own. */
const USERS = 100;

async function storingOn(name: string, store?: string[]): Promise<Subject> {
  const server = await startProducer(SERVER_CORE, store);
  const url = await markupUrl(server);
  const request = markupRequest(await register(url));
  const interactionParams = {
    portletStateChange: "readWrite" as const,
    formParameters: [{ name: "note", value: "stored" }],
  };
  const bodies: string[] = [];
  while (bodies.length < USERS) {
    const portletContext = await call(url, "clonePortlet", request);
    bodies.push(writeRequest(2, ACTION, { ...request, portletContext, interactionParams }));
  }
  const check = (reply: string): void => assert(readResponse(2, ACTION, parseEnvelope(reply)).updateResponse);
  return { name, server, url, headers: soapHeaders(ACTION), body: bodies[0], bodies, check, warmUpSeconds: 5 };
}

export async function actions(): Promise<Section> {
  const subjects = [
    await storingOn("wsrp producer, SQLite"),
    await storingOn("wsrp producer, PostgreSQL", ["--database", await newDatabase()]),
  ];
  const results = await measure(subjects);
  await Promise.all(subjects.map(({ server }) => server.stop()));
  return { title: "Actions that store a preference", results, findings: [] };
}
