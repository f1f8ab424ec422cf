import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Calls `onStatement` for each statement in what a client sends to PostgreSQL without TLS. */
function statementReader(onStatement) {
  let bytes = Buffer.alloc(0);
  // A connection's first message has no letter for its type.
  let typeBytes = 0;
  return (chunk) => {
    bytes = Buffer.concat([bytes, chunk]);
    while (bytes.length >= typeBytes + 4 && bytes.length >= typeBytes + bytes.readUInt32BE(typeBytes)) {
      const end = typeBytes + bytes.readUInt32BE(typeBytes);
      const type = bytes.toString("latin1", 0, typeBytes);
      if (type === "Q" || type === "P") onStatement(bytes.toString("utf8", 5, end).replace(/^\0|\0[^]*/g, ""));
      [bytes, typeBytes] = [bytes.subarray(end), 1];
    }
  };
}

/** A relay in front of a database, which tells what statements pass while some work runs. */
export async function watchStatements(database) {
  const url = new URL(database);
  const target = { host: url.hostname, port: Number(url.port) };
  let seen = [];
  // Setting up a new connection, and noting windows' outcomes from a timer, belong to no request.
  const note = (text) => /pg_backend_pid|portal_outcomes/.test(text) || seen.push(text);
  const relay = createServer({ noDelay: true }, (near) => {
    const far = connect({ ...target, noDelay: true });
    for (const socket of [near, far]) socket.on("error", () => {}).on("close", () => [near.destroy(), far.destroy()]);
    near.on("data", statementReader(note)).pipe(far).pipe(near);
  }).unref();
  await once(relay.listen(0, "127.0.0.1"), "listening");
  url.host = `127.0.0.1:${relay.address().port}`;
  url.search = "sslmode=disable";
  return {
    database: url.href,
    async during(work) {
      seen = [];
      await work();
      return [...seen];
    },
  };
}
