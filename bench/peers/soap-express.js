// getMarkup on `soap` and Express, with no container: it answers a constant fragment.
import { readFileSync } from "node:fs";
import express from "express";
import soap from "soap";

const [port, fragmentFile, wsdl] = process.argv.slice(2);
const itemString = readFileSync(fragmentFile, "utf8");
const getMarkup = () => ({
  markupContext: { mimeType: "text/html; charset=UTF-8", itemString, requiresRewriting: true },
});

const app = express();
const options = {
  path: "/markup",
  services: { WSRPService: { Markup: { getMarkup } } },
  xml: readFileSync(wsdl, "utf8"),
  uri: wsdl,
};
soap.listen(app, { ...options, callback: () => app.listen(port, "127.0.0.1") });
