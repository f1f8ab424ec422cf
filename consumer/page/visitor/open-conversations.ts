import { Conversation } from "../../client/remote/index.js";
import { dataOf, type ConversationRow, type Conversations } from "./conversations.js";
import type { Visitor } from "./visitor.js";

/** Use is recorded only once this share of the idle time has passed, to spare a write for each view. */
const TOUCH_AFTER = 1 / 10;

interface Open {
  conversation: Conversation;
  version: number;
  saving?: Promise<void> | undefined;
}

/** The conversations of one request. All its windows of one producer share one. */
export class OpenConversations {
  readonly #stored: Conversations;
  readonly #visitor: Visitor;
  readonly #open = new Map<string, Open>();
  #rows: ConversationRow[] | Promise<ConversationRow[]> | undefined;

  constructor(stored: Conversations, visitor: Visitor) {
    this.#stored = stored;
    this.#visitor = visitor;
  }

  with(producer: string): Conversation | Promise<Conversation> {
    const rows = (this.#rows ??= this.#visitor.isNew ? [] : this.#stored.load(this.#visitor.session));
    return Array.isArray(rows) ? this.#from(rows, producer) : rows.then((loaded) => this.#from(loaded, producer));
  }

  #from(rows: ConversationRow[], producer: string): Conversation {
    let open = this.#open.get(producer);
    if (!open) {
      const row = rows.find((candidate) => candidate.producer === producer);
      open = { conversation: new Conversation(row && dataOf(row)), version: row?.version ?? 0 };
      if (row && Date.now() - row.used > this.#stored.idleMs * TOUCH_AFTER) open.conversation.changed = true;
      this.#open.set(producer, open);
    }
    return open.conversation;
  }

  /** Nothing to wait for when nothing has changed. Windows that finish together share a write. */
  save(producer: string): Promise<void> | undefined {
    const open = this.#open.get(producer);
    if (!open || open.saving || !open.conversation.changed) return open?.saving;
    if (open.version === 0 && open.conversation.isEmpty) return undefined;
    return (open.saving = this.#write(producer, open));
  }

  async #write(producer: string, open: Open): Promise<void> {
    try {
      while (open.conversation.changed) {
        open.conversation.changed = false;
        open.version = await this.#stored.save(this.#visitor, producer, open.conversation, open.version);
      }
    } finally {
      open.saving = undefined;
    }
  }
}
