import java.util.List;
import java.util.stream.Collectors;
import javax.xml.ws.Holder;
import oasis.names.tc.wsrp.v2.types.*;
import oasis.names.tc.wsrp.v2.wsdl.*;

public class JourneyV2 extends JaxWsJourney {
  final WSRPV2MarkupPortType markup = service.getPort(WSRPV2MarkupPortType.class);
  final WSRPV2RegistrationPortType registrar = service.getPort(WSRPV2RegistrationPortType.class);
  final WSRPV2PortletManagementPortType management = service.getPort(WSRPV2PortletManagementPortType.class);
  final RegistrationContext registration = new RegistrationContext();
  final RuntimeContext runtime = new RuntimeContext();
  final MarkupParams view = new MarkupParams();

  JourneyV2(String[] args) throws Exception {
    super(args);
    runtime.setUserAuthentication("wsrp:none");
    runtime.setPortletInstanceKey("w1");
    runtime.setNamespacePrefix("w1_");
    view.getLocales().add("en_US");
    view.getMimeTypes().add("text/html");
    view.setMode("wsrp:view");
    view.setWindowState("wsrp:normal");
  }

  public static void main(String[] args) throws Exception {
    new JourneyV2(args).run();
  }

  static PortletContext portlet(String handle) {
    PortletContext context = new PortletContext();
    context.setPortletHandle(handle);
    return context;
  }

  void register() throws Exception {
    Holder<String> handle = out();
    RegistrationData data = new RegistrationData();
    data.setConsumerName("JAX-WS");
    data.setConsumerAgent("jaxws.2.3");
    registrar.register(data, null, null, out(), out(), out(), handle);
    registration.setRegistrationHandle(handle.value);
  }

  List<String> describe() throws Exception {
    Holder<List<PortletDescription>> offered = out();
    service.getPort(WSRPV2ServiceDescriptionPortType.class).getServiceDescription(
        registration, null, null, null, out(), offered,
        out(), out(), out(), out(), out(), out(), out(), out(), out(), out(), out(), out(), out(), out());
    return offered.value.stream().map(PortletDescription::getPortletHandle).collect(Collectors.toList());
  }

  String render(String handle) throws Exception {
    Holder<MarkupContext> context = out();
    markup.getMarkup(registration, portlet(handle), runtime, null, view, context, out(), out());
    return context.value.getItemString();
  }

  String act(String handle) throws Exception {
    NamedString field = new NamedString();
    field.setName("name");
    field.setValue(NAME);
    InteractionParams params = new InteractionParams();
    params.setPortletStateChange(StateChange.CLONE_BEFORE_WRITE);
    params.getFormParameters().add(field);
    Holder<UpdateResponse> update = out();
    markup.performBlockingInteraction(registration, portlet(handle), runtime, null, view, params, update, out(), out());
    return update.value.getPortletContext().getPortletHandle();
  }

  String cloneAndRead(String handle) throws Exception {
    Holder<String> clone = out();
    management.clonePortlet(registration, portlet(handle), null, null, clone, out(), out(), out());
    Holder<List<Property>> properties = out();
    management.getPortletProperties(registration, portlet(clone.value), null, null, properties, out(), out());
    return properties.value.get(0).getStringValue();
  }

  void deregister() throws Exception {
    registrar.deregister(registration, null);
  }
}
