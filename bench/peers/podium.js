// A Podium layout of six podlets, on Express as its guide has it.
import Layout from "@podium/layout";
import express from "express";

const [port, upstream] = process.argv.slice(2);
const layout = new Layout({ name: "page", pathname: "/" });
const podlets = [1, 2, 3, 4, 5, 6].map((n) =>
  layout.client.register({ name: `list${n}`, uri: `${upstream}/manifest.json` }),
);

express()
  .use(layout.middleware())
  .get("/", async (_request, response) => {
    const fragments = await Promise.all(podlets.map((podlet) => podlet.fetch(response.locals.podium)));
    response.podiumSend(fragments.map((fragment) => fragment.content).join(""));
  })
  .listen(port, "127.0.0.1");
