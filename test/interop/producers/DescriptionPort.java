import java.util.List;
import javax.jws.WebService;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.ws.Holder;
import oasis.names.tc.wsrp.v2.types.*;
import oasis.names.tc.wsrp.v2.wsdl.InvalidRegistration;
import oasis.names.tc.wsrp.v2.wsdl.WSRPV2ServiceDescriptionPortType;

@WebService(endpointInterface = "oasis.names.tc.wsrp.v2.wsdl.WSRPV2ServiceDescriptionPortType", targetNamespace = "urn:example:producer")
public class DescriptionPort implements WSRPV2ServiceDescriptionPortType {
  static final QName SITE = new QName("urn:example:producer", "site");
  static final QName NOTED = new QName("urn:example:producer", "noted");

  public void getServiceDescription(
      RegistrationContext registration, List<String> desiredLocales, List<String> handles, UserContext user,
      Holder<Boolean> requiresRegistration, Holder<List<PortletDescription>> portlets,
      Holder<List<ItemDescription>> categories, Holder<List<ExtensionDescription>> extensionDescriptions,
      Holder<List<ItemDescription>> windowStates, Holder<List<ItemDescription>> modes, Holder<CookieProtocol> cookies,
      Holder<ModelDescription> properties, Holder<List<String>> locales, Holder<ResourceList> resources,
      Holder<List<EventDescription>> events, Holder<ModelTypes> schema, Holder<List<String>> options,
      Holder<ExportDescription> export, Holder<Boolean> mayReturnState, Holder<List<Extension>> extensions)
      throws InvalidRegistration {
    requiresRegistration.value = true;
    cookies.value = CookieProtocol.PER_USER;
    options.value = List.of("wsrp:events");
    PropertyDescription site = new PropertyDescription();
    site.setName(SITE);
    site.setType(new QName(XMLConstants.W3C_XML_SCHEMA_NS_URI, "string"));
    properties.value = new ModelDescription();
    properties.value.getPropertyDescriptions().add(site);
    if (registration == null) return;

    RegistrationPort.check(registration);
    PortletDescription notes = portlet("notes", "Notes");
    PortletDescription echo = portlet("echo", "Echo");
    notes.getPublishedEvents().add(NOTED);
    echo.getHandledEvents().add(NOTED);
    portlets.value = List.of(notes, echo);
    EventDescription noted = new EventDescription();
    noted.setName(NOTED);
    events.value = List.of(noted);
  }

  static PortletDescription portlet(String handle, String title) {
    MarkupType html = new MarkupType();
    html.setMimeType("text/html");
    html.getModes().addAll(List.of("wsrp:view", "wsrp:help"));
    html.getWindowStates().add("wsrp:normal");
    PortletDescription portlet = new PortletDescription();
    portlet.setPortletHandle(handle);
    portlet.getMarkupTypes().add(html);
    portlet.setTitle(new LocalizedString());
    portlet.getTitle().setLang("en");
    portlet.getTitle().setValue(title);
    return portlet;
  }
}
