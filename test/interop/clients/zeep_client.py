"""Calls every operation of one WSRP version, and prints what it saw. Arguments: WSDL_URL VERSION [USER PASSWORD]."""
import json
import sys
from datetime import datetime, timedelta, timezone

from lxml import etree
from zeep import Client, xsd
from zeep.exceptions import Fault
from zeep.wsse.username import UsernameToken

wsdl, v2 = sys.argv[1], sys.argv[2] == "2"
token = UsernameToken(sys.argv[3], sys.argv[4], use_digest=True) if len(sys.argv) > 3 else None
client = Client(wsdl, wsse=token)
service = "WSRPService" if v2 else "WSRP_v1_Service"
ports = client.wsdl.services[service].ports
owners = {name: client.bind(service, port) for port in ports for name in ports[port].binding.all()}
called = set()
seen = {}


def call(operation, **arguments):
    called.add(operation)
    return owners[operation][operation](**arguments)


def registered(operation, **arguments):
    if v2 or operation not in ("getServiceDescription", "initCookie", "releaseSessions", "modifyRegistration", "destroyPortlets"):
        arguments.setdefault("userContext", {"userContextKey": "user-a"})
    return call(operation, registrationContext=registration, **arguments)


def portlet(handle):
    return {"portletHandle": handle}


def lasting(seconds):
    now = datetime.now(timezone.utc)
    return {"currentTime": now, "terminationTime": now + timedelta(seconds=seconds), "refreshDuration": timedelta(0)}


def seconds_of(lifetime):
    return round((lifetime.terminationTime - lifetime.currentTime).total_seconds())


RUNTIME = {"userAuthentication": "wsrp:password", "portletInstanceKey": "w1", "namespacePrefix": "w1_"}
VIEW = {"secureClientCommunication": False, "locales": ["en"], "mimeTypes": ["text/html"], "mode": "wsrp:view", "windowState": "wsrp:normal"}
CONSUMER = {"consumerName": "zeep", "consumerAgent": "zeep.4.0", "methodGetSupported": False}
NO_LEASE = {"lifetime": xsd.Nil} if v2 else {}
GREETER = portlet("lab.Greeter")


def render(context):
    markup = registered("getMarkup", portletContext=context, runtimeContext=RUNTIME, markupParams=VIEW).markupContext
    return markup.itemString if v2 else markup.markupString


def name_of(context):
    return registered("getPortletProperties", portletContext=context, names=["name"]).properties[0].stringValue


answer = call("register", registrationData=CONSUMER, lifetime=xsd.Nil, userContext=xsd.Nil) if v2 else call("register", **CONSUMER)
registration = {"registrationHandle": answer.registrationHandle}
registered("modifyRegistration", registrationData=CONSUMER)
seen["offered"] = [p.portletHandle for p in registered("getServiceDescription", desiredLocales=["en"]).offeredPortlets]
registered("initCookie")
seen["before"] = render(GREETER)

interaction = {"portletStateChange": "cloneBeforeWrite", "formParameters": [{"name": "name", "value": "Zoë & 😀"}]}
update = registered("performBlockingInteraction", portletContext=GREETER, runtimeContext=RUNTIME, markupParams=VIEW, interactionParams=interaction).updateResponse
own = portlet(update.portletContext.portletHandle)
seen["after"] = render(own)
registered("releaseSessions", sessionIDs=[update.sessionContext.sessionID])

clone = portlet(registered("clonePortlet", portletContext=own, **NO_LEASE).portletHandle)
seen["cloned"] = name_of(clone)
registered("setPortletProperties", portletContext=clone, propertyList={"properties": [{"name": "name", "stringValue": "set"}]})
seen["set"] = name_of(clone)
seen["title"] = registered("getPortletDescription", portletContext=clone).portletDescription.title.value
model = registered("getPortletPropertyDescription", portletContext=clone).modelDescription
seen["properties"] = [description.name for description in model.propertyDescriptions]

if v2:
    resource = dict(VIEW, resourceID="r1", portletStateChange="readOnly")
    seen["resource"] = registered("getResource", portletContext=own, runtimeContext=RUNTIME, resourceParams=resource).resourceContext.itemString
    events = {"portletStateChange": "readOnly", "events": [{"name": "unknown"}]}
    handled = registered("handleEvents", portletContext=portlet("lab.Wired"), runtimeContext=RUNTIME, markupParams=VIEW, eventParams=events)
    seen["failedEvents"] = handled.failedEvents

    copies = call("copyPortlets", toRegistrationContext=xsd.Nil, toUserContext=xsd.Nil, fromRegistrationContext=registration, fromUserContext=xsd.Nil, fromPortletContexts=[clone], lifetime=xsd.Nil)
    seen["copied"] = name_of(portlet(copies.copiedPortlets[0].newPortletContext.portletHandle))
    export = registered("exportPortlets", portletContext=[clone], lifetime=lasting(60))
    items = [{"importID": "1", "exportData": export.exportedPortlet[0].exportData}]
    imported = registered("importPortlets", importContext=export.exportContext, importPortlet=items, lifetime=xsd.Nil)
    seen["imported"] = name_of(portlet(imported.importedPortlets[0].newPortletContext.portletHandle))

    registered("setPortletsLifetime", portletContext=[clone], lifetime=lasting(200))
    registered("setRegistrationLifetime", lifetime=lasting(300))
    seen["leases"] = [
        seconds_of(registered("setExportLifetime", exportContext=export.exportContext, lifetime=lasting(100))),
        seconds_of(registered("getPortletsLifetime", portletContext=[clone]).portletLifetime[0].scheduledDestruction),
        seconds_of(registered("getRegistrationLifetime")),
    ]
    registered("releaseExport", exportContext=export.exportContext)

destroyed = registered("destroyPortlets", portletHandles=[clone["portletHandle"], "none"])
seen["notDestroyed"] = destroyed.failedPortlets[0].portletHandles if v2 else [f.portletHandle for f in destroyed.destroyFailed]
registered("deregister") if v2 else call("deregister", **registration)
try:
    render(own)
except Fault as fault:
    seen["fault"] = etree.QName(fault.detail[0]).localname

print(json.dumps(dict(seen, called=sorted(called))))
