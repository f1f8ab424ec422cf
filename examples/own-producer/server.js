// A producer inside your own Express application. Run it with: LICENCE_KEY=A-1 node server.js
import { fileURLToPath } from "node:url";
import express from "express";
import { createProducer } from "wsrp-portal/producer";

const producer = await createProducer({
  applications: [fileURLToPath(new URL("../samples", import.meta.url))],
  data: ".wsrp/own-producer",
  registration: {
    mode: "required",
    properties: [{ name: "licence", label: "Licence key" }],
    // Return a text to refuse the consumer.
    check: ({ properties }) =>
      properties.licence === process.env.LICENCE_KEY ? undefined : "that key is not one of ours",
  },
});

const app = express();
app.use("/wsrp", producer.listener);
app.get("/", (_request, response) => response.send('The rest of your site. <a href="/wsrp/">The producer</a>'));

// Without Express: http.createServer(producer.listener).
const server = app.listen(Number(process.env.PORT ?? 3001), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Register http://127.0.0.1:${server.address().port}/wsrp/portlets?WSDL`);
});

process.once("SIGTERM", () => server.close(() => producer.close()));
