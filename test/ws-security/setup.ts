// A producer that knows some consumers' keys, and ways to call it as those consumers.
import { writeRequest } from "../../src/protocol/codec.js";
import { algorithmsOf } from "../../src/ws-security/algorithms.js";
import { readKeyPair } from "../../src/ws-security/keys/key-pair.js";
import { secureMessage, unsignedHeader } from "../../src/ws-security/secure-message.js";
import { writeAssertion } from "../../src/ws-security/tokens/write-assertion.js";
import { Consumer, script, startLab } from "../producer/lab.js";

/** A getMarkup for the scripted portlet. Its user context claims a user whom no token names. */
export const markupRequest = (params) => new Consumer("").window(undefined, { user: "claimed" }).request(params);
export const envelope = (header, params) => writeRequest(2, "getMarkup", markupRequest(params), header);

/** Makes the scripted portlet say who its user is. */
export function showUser() {
  script((request, response) =>
    response.write(`user ${request.getRemoteUser()}${request.isUserInRole("boss") ? ", boss" : ""}`),
  );
}

export async function startSecured(authentication, options = {}) {
  const lab = await startLab({ authentication, now: Date.now, ...options });
  const consumer = lab.consumer();
  const post = (xml, headers) => consumer.post(xml, headers);
  /** What the portlet wrote, or the fault. The reply must not be encrypted. */
  const outcome = async (xml, headers) => {
    const reply = await post(xml, headers);
    try {
      return consumer.read("getMarkup", reply).markupContext.itemString;
    } catch (error) {
      if (!error.faultCode) throw error;
      return `${error.fault ?? error.faultCode.replace(/.*wssecurity-secext.*}/, "wsse:")}: ${error.message}`;
    }
  };
  return { ...lab, wsdl: `${lab.url}/portlets?WSDL`, post, outcome };
}

export const keyPairOf = (pair) => readKeyPair(pair, "test", ".");

export const assertion = (kind = "saml11", claims = {}, signer = undefined) =>
  writeAssertion(
    kind,
    { user: "alice", issuer: "portal", now: Date.now(), ...claims },
    signer && { keyPair: keyPairOf(signer), hash: algorithmsOf().hash },
  );

/** The same token, with its XML changed before it is signed. */
export const edited = (token, ...replacement) => ({ ...token, xml: token.xml.replace(...replacement) });

export const withToken = (token, params) =>
  envelope(unsignedHeader({ now: Date.now(), timestamp: false, token }), params);

/** A getMarkup that `pair` signs, with an assertion for alice unless `plan` says otherwise. */
export function signed(pair, { suite, recipient, ...plan } = {}) {
  const usual = { now: Date.now(), timestamp: true, token: assertion(), algorithms: algorithmsOf(suite) };
  const keys = { keyPair: pair && keyPairOf(pair), recipient: recipient && keyPairOf(recipient).certificate };
  return secureMessage(envelope(), { ...usual, ...keys, ...plan }).xml;
}
