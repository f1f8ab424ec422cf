import java.util.List;
import java.util.stream.Collectors;
import javax.xml.ws.Holder;
import oasis.names.tc.wsrp.v1.types.*;
import oasis.names.tc.wsrp.v1.wsdl.*;

public class JourneyV1 extends JaxWsJourney {
  final WSRPV1MarkupPortType markup = service.getPort(WSRPV1MarkupPortType.class);
  final WSRPV1RegistrationPortType registrar = service.getPort(WSRPV1RegistrationPortType.class);
  final WSRPV1PortletManagementPortType management = service.getPort(WSRPV1PortletManagementPortType.class);
  final RegistrationContext registration = new RegistrationContext();
  final RuntimeContext runtime = new RuntimeContext();
  final MarkupParams view = new MarkupParams();

  JourneyV1(String[] args) throws Exception {
    super(args);
    runtime.setUserAuthentication("wsrp:none");
    view.getLocales().add("en_US");
    view.getMimeTypes().add("text/html");
    view.setMode("wsrp:view");
    view.setWindowState("wsrp:normal");
  }

  public static void main(String[] args) throws Exception {
    new JourneyV1(args).run();
  }

  static PortletContext portlet(String handle) {
    PortletContext context = new PortletContext();
    context.setPortletHandle(handle);
    return context;
  }

  void register() throws Exception {
    Holder<String> handle = out();
    registrar.register("JAX-WS", "jaxws.2.3", false, null, null, null, null, null, out(), handle, out());
    registration.setRegistrationHandle(handle.value);
  }

  List<String> describe() throws Exception {
    Holder<List<PortletDescription>> offered = out();
    service.getPort(WSRPV1ServiceDescriptionPortType.class).getServiceDescription(
        registration, null, out(), offered, out(), out(), out(), out(), out(), out(), out(), out(), out());
    return offered.value.stream().map(PortletDescription::getPortletHandle).collect(Collectors.toList());
  }

  String render(String handle) throws Exception {
    Holder<MarkupContext> context = out();
    markup.getMarkup(registration, portlet(handle), runtime, null, view, context, out(), out());
    return context.value.getMarkupString();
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
    management.clonePortlet(registration, portlet(handle), null, clone, out(), out());
    Holder<List<Property>> properties = out();
    management.getPortletProperties(registration, portlet(clone.value), null, null, properties, out(), out());
    return properties.value.get(0).getStringValue();
  }

  void deregister() throws Exception {
    registrar.deregister(registration.getRegistrationHandle(), null, out());
  }
}
