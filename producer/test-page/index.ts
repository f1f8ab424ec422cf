import type { Container } from "../../src/container/host.js";
import type { Authenticator } from "../access/authenticator.js";
import type { Addresses } from "../addresses.js";
import type { TestPages } from "../http/routes.js";
import type { ProducerSettings } from "../settings.js";
import { audienceOf } from "./audience.js";
import { sendTestPage } from "./page.js";
import { Previews } from "./preview.js";

export function createTestPages(
  container: Container,
  authenticator: Authenticator,
  addresses: Addresses,
  settings: ProducerSettings,
): TestPages {
  const previews = new Previews(container, addresses, settings);
  return {
    sendPage: (call) => sendTestPage(call, audienceOf(call, authenticator, settings), container, addresses, settings),
    sendPreview: (call, path) => previews.send(call, audienceOf(call, authenticator, settings), path),
  };
}
