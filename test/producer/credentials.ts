import { createHash, randomBytes } from "node:crypto";

const WSS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss";

export const basic = (name, password, encoding = "utf8") => ({
  authorization: `Basic ${Buffer.from(`${name}:${password}`, encoding).toString("base64")}`,
});

export const security = (content) =>
  `<s:Security soap:mustUnderstand="1" xmlns:s="${WSS}-wssecurity-secext-1.0.xsd" xmlns:u="${WSS}-wssecurity-utility-1.0.xsd">${content}</s:Security>`;

const token = (name, rest) => security(`<s:UsernameToken><s:Username>${name}</s:Username>${rest}</s:UsernameToken>`);

export const textToken = (name, password) => token(name, password ? `<s:Password>${password}</s:Password>` : "");

export function digestToken(name, password, time) {
  const [nonce, created] = [randomBytes(16), new Date(time).toISOString()];
  const digest = createHash("sha1").update(nonce).update(created).update(password).digest("base64");
  return token(
    name,
    `<s:Password Type="${WSS}-username-token-profile-1.0#PasswordDigest">${digest}</s:Password>` +
      `<s:Nonce>${nonce.toString("base64")}</s:Nonce><u:Created>${created}</u:Created>`,
  );
}
