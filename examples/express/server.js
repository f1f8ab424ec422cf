// Remote portlets in an Express application's own page. With `npm start` running, give it the demo's WSDL:
//   node examples/express/server.js http://127.0.0.1:3001/portlets?WSDL
import express from "express";
import { html } from "wsrp-portal";
import { remotePortlets } from "wsrp-portal/consumer";

const portlets = await remotePortlets({
  producers: [{ name: "samples", wsdl: process.argv[2], timeoutMessage: "The samples are not answering." }],
  data: ".wsrp/express",
  user: (request) => request.user, // From your own sign-in: { id, roles, profile }.
});

const page = {
  name: "dashboard",
  assemblyTimeoutSeconds: 1,
  windows: [
    { id: "hello", producer: "samples", portlet: "samples.Greeter" },
    { id: "slow", producer: "samples", portlet: "samples.Slow" },
  ],
};

function dashboard(request, response, { hello, slow }) {
  const body = html`<!doctype html><html lang="en"><title>Dashboard</title>
    <h2>${hello.title}</h2> <a href="${hello.urlFor({ mode: "wsrp:edit" })}">Personalise</a> ${hello}
    <h2>${slow.title}</h2> ${slow}`;
  response.send(body.toString());
}

const app = express().use("/dashboard", portlets.page(page, dashboard));
const server = app.listen(process.env.PORT ?? 8080, "127.0.0.1", (error) => {
  console.log(error ?? `http://127.0.0.1:${server.address().port}/dashboard`);
});
