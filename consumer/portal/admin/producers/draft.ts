// A producer's settings while their form goes back and forth. They travel encrypted in the form, so that typed
// secrets are kept without being shown, and any instance can take the next step.
import { SettingsError } from "../../../../src/settings/parse.js";
import type { Html } from "../../../../src/text/html.js";
import { RemoteProducer, type RegistrationStorage } from "../../../client/remote/index.js";
import { producerSettings, type ProducerSettings } from "../../../page/index.js";
import type { Tickets } from "../../http/index.js";
import { changedSecrets, withSecrets, type Secrets, type WrittenSettings } from "../../site/index.js";
import { hidden, type Screen } from "../../ui/index.js";
import { fieldAt } from "./connection-fields.js";

const purposeOf = (screen: Screen): string => `producer draft ${screen.require().signInId}`;

export function draftField(screen: Screen, tickets: Tickets, draft: WrittenSettings): Html {
  return hidden({ draft: tickets.issue(purposeOf(screen), draft) });
}

export function postedDraft(screen: Screen, tickets: Tickets): WrittenSettings | undefined {
  return tickets.open<WrittenSettings>(purposeOf(screen), screen.form.get("draft"));
}

const secretsPurposeOf = (screen: Screen): string => `producer secrets ${screen.require().signInId}`;

/** When a producer is edited, only the secrets that were typed travel. All else might undo someone else's change. */
export function typedSecretsField(
  screen: Screen,
  tickets: Tickets,
  stored: WrittenSettings,
  draft: WrittenSettings,
): Html {
  return hidden({ draft: tickets.issue(secretsPurposeOf(screen), changedSecrets(stored, draft)) });
}

export function withTypedSecrets(screen: Screen, tickets: Tickets, stored: WrittenSettings): WrittenSettings {
  const typed = tickets.open<Secrets>(secretsPurposeOf(screen), screen.form.get("draft")) ?? [];
  return withSecrets(
    stored,
    typed.map(([path, value]) => [path, value ?? undefined]),
  );
}

export function checkDraft({ form }: Screen, draft: WrittenSettings): ProducerSettings | undefined {
  return form.check(producerSettings, draft, fieldAt);
}

/** Runs `work` with a client that serves no page. Certificates and keys that cannot be used are the form's errors. */
export async function withTrialClient<T>(
  { form }: Screen,
  settings: ProducerSettings,
  work: (client: RemoteProducer) => Promise<T>,
  storage?: RegistrationStorage,
): Promise<T | undefined> {
  let client: RemoteProducer;
  try {
    client = new RemoteProducer(settings, { storage });
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    return void form.refuse(fieldAt(error.message.split(":")[0]!) ?? "", error.message);
  }
  try {
    return await work(client);
  } finally {
    await client.close();
  }
}
