"""Writes a note in the JAX-WS producer's portlet, signing each call. Arguments: WSDL_URL KEY CERTIFICATE."""
import base64
import json
import sys

import xmlsec
from zeep import Client, xsd
from zeep.wsse.signature import BinarySignature
from zeep.wsse.username import UsernameToken

PASSWORD = "zeep's password"


class Signed(BinarySignature):
    def apply(self, envelope, headers):
        return super().apply(*UsernameToken("zoe", PASSWORD).apply(envelope, headers))

    def verify(self, envelope):
        """The producer does not sign its replies."""
        return envelope


wsdl, key, certificate = sys.argv[1:]
client = Client(wsdl, wsse=Signed(key, certificate, signature_method=xmlsec.Transform.RSA_SHA256, digest_method=xmlsec.Transform.SHA256))
client.transport.session.headers["Accept"] = "text/xml, multipart/related, application/xop+xml"
registrar, describer, markup = (client.bind("WSRPService", port) for port in ("Registration", "ServiceDescription", "Markup"))

client.set_ns_prefix("p", "urn:example:producer")
site = {"name": "p:site", "stringValue": "the north site"}
data = {"consumerName": "zeep", "consumerAgent": "zeep.4.0", "methodGetSupported": False, "registrationProperties": [site]}
answer = registrar.register(registrationData=data, lifetime=xsd.Nil, userContext=xsd.Nil)
caller = {
    "registrationContext": {"registrationHandle": answer.registrationHandle, "registrationState": answer.registrationState},
    "userContext": {"userContextKey": "user-a"},
}
describer.getServiceDescription(**caller)
markup.initCookie(**caller)

runtime = {"userAuthentication": "wsrp:password", "portletInstanceKey": "w1", "namespacePrefix": "w1_"}
window = dict(caller, portletContext={"portletHandle": "notes"}, runtimeContext=runtime)
view = {"secureClientCommunication": False, "locales": ["en"], "mimeTypes": ["text/html"], "mode": "wsrp:view", "windowState": "wsrp:normal"}
session = markup.getMarkup(**window, markupParams=view).sessionContext.sessionID
runtime["sessionParams"] = {"sessionID": session}
interaction = {"portletStateChange": "readOnly", "formParameters": [{"name": "note", "value": "Zoë & 😀"}]}
update = markup.performBlockingInteraction(**window, markupParams=view, interactionParams=interaction).updateResponse
view["navigationalContext"] = {"opaqueValue": update.navigationalContext.opaqueValue}
after = markup.getMarkup(**window, markupParams=view).markupContext.itemString
resource = markup.getResource(**window, resourceParams=dict(view, resourceID="a b", portletStateChange="readOnly"))
registrar.deregister(**caller)

state = answer.registrationState
secrets = [PASSWORD, answer.registrationHandle, state.decode(), base64.b64encode(state).decode(), session, *client.transport.session.cookies.values()]
print(json.dumps({"after": after, "resource": resource.resourceContext.itemBinary.decode(), "secrets": secrets}))
