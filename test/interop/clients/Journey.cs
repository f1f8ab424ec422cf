// Goes through the journey with the proxies that the wsdl tool generated, and prints what it saw. Argument: VERSION.
// Where both versions have a type, the tool adds a 1 to the name of 1.0's.
using System;
using System.Linq;
using System.Web.Services.Protocols;

abstract class Journey {
  protected const string Name = "Zoë & 😀";

  protected abstract string[] RegisterAndDescribe();
  protected abstract string Render(string handle);
  /// Submits the name, and returns the handle of the clone that this makes.
  protected abstract string Act(string handle);
  protected abstract string CloneAndRead(string handle);
  protected abstract void Deregister();

  static string Quote(string text) => "\"" + string.Concat(text.Select(c => $"\\u{(int) c:x4}")) + "\"";

  static void Main(string[] args) {
    Journey journey = args[0] == "1" ? (Journey) new JourneyV1() : new JourneyV2();
    var json = "{\"offered\":[" + string.Join(",", journey.RegisterAndDescribe().Select(Quote)) + "]";
    json += ",\"before\":" + Quote(journey.Render("lab.Greeter"));
    var own = journey.Act("lab.Greeter");
    json += ",\"after\":" + Quote(journey.Render(own)) + ",\"cloned\":" + Quote(journey.CloneAndRead(own));
    journey.Deregister();
    try {
      journey.Render(own);
    } catch (SoapException fault) {
      json += ",\"fault\":" + Quote(fault.Detail.FirstChild.LocalName);
    }
    Console.WriteLine(json + "}");
  }
}

class JourneyV1 : Journey {
  readonly WSRP_v1_Markup_Binding_SOAP markup = new WSRP_v1_Markup_Binding_SOAP();
  readonly WSRP_v1_Registration_Binding_SOAP registrar = new WSRP_v1_Registration_Binding_SOAP();
  readonly WSRP_v1_PortletManagement_Binding_SOAP management = new WSRP_v1_PortletManagement_Binding_SOAP();
  readonly RuntimeContext1 runtime = new RuntimeContext1 { userAuthentication = "wsrp:none" };
  readonly MarkupParams1 view = new MarkupParams1 {
    locales = new[] { "en-US" }, mimeTypes = new[] { "text/html" }, mode = "wsrp:view", windowState = "wsrp:normal",
  };
  RegistrationContext1 registration;

  static PortletContext1 Portlet(string handle) => new PortletContext1 { portletHandle = handle };

  protected override string[] RegisterAndDescribe() {
    var data = new RegistrationData1 { consumerName = ".NET", consumerAgent = "mono.6.8" };
    registration = registrar.register(data);
    var request = new getServiceDescription1 { registrationContext = registration };
    var description = new WSRP_v1_ServiceDescription_Binding_SOAP().getServiceDescription(request);
    return description.offeredPortlets.Select(portlet => portlet.portletHandle).ToArray();
  }

  protected override string Render(string handle) => markup.getMarkup(new getMarkup1 {
    registrationContext = registration, portletContext = Portlet(handle), runtimeContext = runtime, markupParams = view,
  }).markupContext.markupString;

  protected override string Act(string handle) => markup.performBlockingInteraction(new performBlockingInteraction1 {
    registrationContext = registration, portletContext = Portlet(handle), runtimeContext = runtime, markupParams = view,
    interactionParams = new InteractionParams1 {
      portletStateChange = StateChange1.cloneBeforeWrite,
      formParameters = new[] { new NamedString1 { name = "name", value = Name } },
    },
  }).updateResponse.portletContext.portletHandle;

  protected override string CloneAndRead(string handle) {
    var clone = management.clonePortlet(new clonePortlet1 { registrationContext = registration, portletContext = Portlet(handle) });
    var request = new getPortletProperties1 { registrationContext = registration, portletContext = clone };
    return management.getPortletProperties(request).properties[0].stringValue;
  }

  protected override void Deregister() => registrar.deregister(registration);
}

class JourneyV2 : Journey {
  readonly WSRP_v2_Markup_Binding_SOAP markup = new WSRP_v2_Markup_Binding_SOAP();
  readonly WSRP_v2_Registration_Binding_SOAP registrar = new WSRP_v2_Registration_Binding_SOAP();
  readonly WSRP_v2_PortletManagement_Binding_SOAP management = new WSRP_v2_PortletManagement_Binding_SOAP();
  readonly RuntimeContext runtime = new RuntimeContext { userAuthentication = "wsrp:none", portletInstanceKey = "w1", namespacePrefix = "w1_" };
  readonly MarkupParams view = new MarkupParams {
    locales = new[] { "en-US" }, mimeTypes = new[] { "text/html" }, mode = "wsrp:view", windowState = "wsrp:normal",
  };
  RegistrationContext registration;

  static PortletContext Portlet(string handle) => new PortletContext { portletHandle = handle };

  protected override string[] RegisterAndDescribe() {
    var data = new RegistrationData { consumerName = ".NET", consumerAgent = "mono.6.8" };
    registration = registrar.register(new register { registrationData = data });
    var request = new getServiceDescription { registrationContext = registration };
    var description = new WSRP_v2_ServiceDescription_Binding_SOAP().getServiceDescription(request);
    return description.offeredPortlets.Select(portlet => portlet.portletHandle).ToArray();
  }

  protected override string Render(string handle) => markup.getMarkup(new getMarkup {
    registrationContext = registration, portletContext = Portlet(handle), runtimeContext = runtime, markupParams = view,
  }).markupContext.itemString;

  protected override string Act(string handle) => markup.performBlockingInteraction(new performBlockingInteraction {
    registrationContext = registration, portletContext = Portlet(handle), runtimeContext = runtime, markupParams = view,
    interactionParams = new InteractionParams {
      portletStateChange = StateChange.cloneBeforeWrite,
      formParameters = new[] { new NamedString { name = "name", value = Name } },
    },
  }).updateResponse.portletContext.portletHandle;

  protected override string CloneAndRead(string handle) {
    var clone = management.clonePortlet(new clonePortlet { registrationContext = registration, portletContext = Portlet(handle) });
    var request = new getPortletProperties { registrationContext = registration, portletContext = clone };
    return management.getPortletProperties(request).properties[0].stringValue;
  }

  protected override void Deregister() => registrar.deregister(new deregister { registrationContext = registration });
}
