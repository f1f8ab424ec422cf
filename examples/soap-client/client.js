// Calls a producer with the `soap` package (npm install soap), and signs the call.
// node client.js WSDL PORTLET portal.key portal.pem
import { readFileSync } from "node:fs";
import { createClientAsync, WSSecurityCert } from "soap";

const [wsdl, portletHandle, key, certificate] = process.argv.slice(2);
const client = await createClientAsync(wsdl);
client.setSecurity(new WSSecurityCert(readFileSync(key), readFileSync(certificate), ""));

const [{ markupContext }] = await client.getMarkupAsync({
  portletContext: { portletHandle },
  runtimeContext: { userAuthentication: "wsrp:none", portletInstanceKey: "w1", namespacePrefix: "w1_" },
  markupParams: {
    secureClientCommunication: false,
    locales: ["en"],
    mimeTypes: ["text/html"],
    mode: "wsrp:view",
    windowState: "wsrp:normal",
  },
});
console.log(markupContext.itemString);
