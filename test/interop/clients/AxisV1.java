import java.util.*;
import java.util.stream.Collectors;
import org.apache.axis.AxisFault;
import v1.*;

/** The journey in 1.0, with the stubs that Axis 1 generated. They hold the ports' addresses. */
public class AxisV1 extends Journey {
  final locators.WSRP_v1_ServiceLocator service = new locators.WSRP_v1_ServiceLocator();
  final RuntimeContext runtime = new RuntimeContext();
  final MarkupParams view = new MarkupParams();
  RegistrationContext registration;

  public static void main(String[] args) throws Exception {
    new AxisV1().run();
  }

  static PortletContext portlet(String handle) {
    PortletContext context = new PortletContext();
    context.setPortletHandle(handle);
    return context;
  }

  void register() throws Exception {
    runtime.setUserAuthentication("wsrp:none");
    view.setLocales(new String[] {"en_US"});
    view.setMimeTypes(new String[] {"text/html"});
    view.setMode("wsrp:view");
    view.setWindowState("wsrp:normal");
    RegistrationData data = new RegistrationData();
    data.setConsumerName("Axis");
    data.setConsumerAgent("axis.1.4");
    registration = service.getWSRPRegistrationService().register(data);
  }

  List<String> describe() throws Exception {
    GetServiceDescription request = new GetServiceDescription(registration, null);
    PortletDescription[] offered = service.getWSRPServiceDescriptionService().getServiceDescription(request).getOfferedPortlets();
    return Arrays.stream(offered).map(PortletDescription::getPortletHandle).collect(Collectors.toList());
  }

  String render(String handle) throws Exception {
    GetMarkup request = new GetMarkup(registration, portlet(handle), runtime, null, view);
    return service.getWSRPBaseService().getMarkup(request).getMarkupContext().getMarkupString();
  }

  String act(String handle) throws Exception {
    NamedString field = new NamedString();
    field.setName("name");
    field.setValue(NAME);
    InteractionParams params = new InteractionParams();
    params.setPortletStateChange(StateChange.cloneBeforeWrite);
    params.setFormParameters(new NamedString[] {field});
    PerformBlockingInteraction request = new PerformBlockingInteraction(registration, portlet(handle), runtime, null, view, params);
    return service.getWSRPBaseService().performBlockingInteraction(request).getUpdateResponse().getPortletContext().getPortletHandle();
  }

  String cloneAndRead(String handle) throws Exception {
    WSRP_v1_PortletManagement_PortType management = service.getWSRPPortletManagementService();
    PortletContext clone = management.clonePortlet(new ClonePortlet(registration, portlet(handle), null));
    return management.getPortletProperties(new GetPortletProperties(registration, clone, null, null)).getProperties(0).getStringValue();
  }

  void deregister() throws Exception {
    service.getWSRPRegistrationService().deregister(registration);
  }

  /** Only a fault that Axis has read as its declared class counts. */
  String nameOf(Exception fault) {
    return fault instanceof InvalidRegistrationFault ? ((AxisFault) fault).getFaultCode().getLocalPart() : fault.toString();
  }
}
