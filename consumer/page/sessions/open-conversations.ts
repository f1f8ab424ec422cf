import { Conversation } from "../../client/remote/index.js";
import type { Visitor } from "../model/index.js";
import { dataOf, TOUCH_AFTER, type ConversationRow, type Conversations } from "./conversations.js";

interface Open {
  conversation: Conversation;
  version: number;
  saving?: Promise<void> | undefined;
}

/** The conversations of one request. All its windows of one producer share one. */
export class OpenConversations {
  readonly #open = new Map<string, Open>();
  #rows: Promise<ConversationRow[]> | undefined;

  constructor(
    private readonly stored: Conversations,
    private readonly visitor: Visitor,
  ) {}

  /** Takes the rows that were read with the rest of a view, unless this request has some already. */
  offer(rows: ConversationRow[]): void {
    this.#rows ??= Promise.resolve(rows);
  }

  async with(producer: string): Promise<Conversation> {
    const rows = this.visitor.isNew ? [] : await (this.#rows ??= this.stored.load(this.visitor.session));
    let open = this.#open.get(producer);
    if (!open) {
      const row = rows.find((candidate) => candidate.producer === producer);
      open = { conversation: new Conversation(row && dataOf(row)), version: row?.version ?? 0 };
      if (row && Date.now() - row.used > this.stored.idleMs * TOUCH_AFTER) open.conversation.changed = true;
      this.#open.set(producer, open);
    }
    return open.conversation;
  }

  /** Stores what replies have changed. Windows that finish together share a write. If there is none, no promise comes. */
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
        open.version = await this.stored.save(this.visitor, producer, open.conversation, open.version);
      }
    } finally {
      open.saving = undefined;
    }
  }
}
