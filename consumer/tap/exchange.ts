// One HTTP request and its reply as they passed. It is plain data, since another thread examines it.
import type { IncomingHttpHeaders } from "node:http";
import type { CallFailure } from "../client/call-error.js";

export type Header = [name: string, value: string];

export interface Body {
  /** As they were sent, so perhaps compressed. */
  bytes: Uint8Array;
  /** How many bytes passed. */
  size: number;
  /** Whether `bytes` is all of the body. Otherwise it is only the start. */
  isWhole: boolean;
}

export interface Message {
  httpVersion: string;
  /** In their order and spelling. */
  rawHeaders: Header[];
  headers: IncomingHttpHeaders;
  body: Body;
}

/** Something that the tap did, or could not do, to the addresses in a WSDL. */
export type Notice =
  | { kind: "port-elsewhere" | "import-not-followed" | "redirect-not-followed"; origin: string }
  | { kind: "unchanged"; reason: string };

export interface Exchange {
  number: number;
  method: string;
  /** Where it went at the producer. */
  url: string;
  /** The address by which the consumer knows the tap. */
  tapUrl: string;
  /** What it asked for, if that is the WSDL or something that it imports. */
  document: "wsdl" | "import" | undefined;
  /** In milliseconds since 1970: the start and end of the request, then those of the reply. */
  startedAt: number;
  sentAt: number;
  answeredAt: number;
  endedAt: number;
  request: Message;
  reply: (Message & { status: number; statusText: string }) | undefined;
  /** Why the reply is absent or incomplete. */
  failure: { kind: CallFailure | "abandoned" | "stopped" | "not-http"; message: string; code?: string } | undefined;
  notices: Notice[];
}

export const bufferOf = ({ bytes }: Body): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
