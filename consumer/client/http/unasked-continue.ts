// Old versions of IIS answer every POST with "100 Continue" first. HTTP has clients pass over that, and undici drops
// the connection. Other interim statuses it does pass over, so for such a server the status is changed to 102.
import type { Socket } from "node:net";
import { buildConnector, Pool } from "undici";

const CONTINUE = /^HTTP\/1\.[01] 100/;
const LAST_DIGIT = 11;

function maskContinue(socket: Socket): void {
  const read = socket.read.bind(socket);
  let answered = 0;
  socket.read = (size) => {
    const chunk = read(size) as Buffer | null;
    // Only the first bytes after a request are a status line.
    if (!chunk || socket.bytesWritten === answered) return chunk;
    answered = socket.bytesWritten;
    if (CONTINUE.test(chunk.toString("latin1", 0, LAST_DIGIT + 1))) chunk.write("2", LAST_DIGIT);
    return chunk;
  };
}

/** Makes pools whose connections are left as they are until one of them has met such a status. */
export function tolerantPools(): (origin: string | URL, options: Pool.Options) => Pool {
  let isNeeded = false;
  const unmasked = new Set<Socket>();
  const watch = (socket: Socket): void => {
    if (isNeeded) return maskContinue(socket);
    unmasked.add(socket);
    socket.once("close", () => unmasked.delete(socket));
    socket.once("error", ({ message }) => {
      if (message !== "bad response") return;
      isNeeded = true;
      unmasked.forEach(maskContinue);
      unmasked.clear();
    });
  };
  return (origin, options) => {
    const plain = typeof options.connect === "function" ? options.connect : buildConnector(options.connect);
    const connect: buildConnector.connector = (target, done) =>
      plain(target, (...outcome) => {
        if (outcome[1]) watch(outcome[1]);
        done(...outcome);
      });
    return new Pool(origin, { ...options, connect });
  };
}
