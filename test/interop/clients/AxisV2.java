import java.util.*;
import java.util.stream.Collectors;
import org.apache.axis.AxisFault;
import v2.*;

/** The journey in 2.0, with the stubs that Axis 1 generated. They hold the ports' addresses. */
public class AxisV2 extends Journey {
  final locators.WSRPServiceLocator service = new locators.WSRPServiceLocator();
  final RuntimeContext runtime = new RuntimeContext();
  final MarkupParams view = new MarkupParams();
  RegistrationContext registration;

  public static void main(String[] args) throws Exception {
    new AxisV2().run();
  }

  static PortletContext portlet(String handle) {
    PortletContext context = new PortletContext();
    context.setPortletHandle(handle);
    return context;
  }

  void register() throws Exception {
    runtime.setUserAuthentication("wsrp:none");
    runtime.setPortletInstanceKey("w1");
    runtime.setNamespacePrefix("w1_");
    view.setLocales(new String[] {"en_US"});
    view.setMimeTypes(new String[] {"text/html"});
    view.setMode("wsrp:view");
    view.setWindowState("wsrp:normal");
    RegistrationData data = new RegistrationData();
    data.setConsumerName("Axis");
    data.setConsumerAgent("axis.1.4");
    registration = service.getWSRP_v2_Registration_Service().register(new Register(data, null, null));
  }

  List<String> describe() throws Exception {
    GetServiceDescription request = new GetServiceDescription(registration, null, null, null);
    PortletDescription[] offered = service.getWSRP_v2_ServiceDescription_Service().getServiceDescription(request).getOfferedPortlets();
    return Arrays.stream(offered).map(PortletDescription::getPortletHandle).collect(Collectors.toList());
  }

  String render(String handle) throws Exception {
    GetMarkup request = new GetMarkup(registration, portlet(handle), runtime, null, view);
    return service.getWSRP_v2_Markup_Service().getMarkup(request).getMarkupContext().getItemString();
  }

  String act(String handle) throws Exception {
    NamedString field = new NamedString();
    field.setName("name");
    field.setValue(NAME);
    InteractionParams params = new InteractionParams();
    params.setPortletStateChange(StateChange.cloneBeforeWrite);
    params.setFormParameters(new NamedString[] {field});
    PerformBlockingInteraction request = new PerformBlockingInteraction(registration, portlet(handle), runtime, null, view, params);
    return service.getWSRP_v2_Markup_Service().performBlockingInteraction(request).getUpdateResponse().getPortletContext().getPortletHandle();
  }

  String cloneAndRead(String handle) throws Exception {
    WSRP_v2_PortletManagement_PortType management = service.getWSRP_v2_PortletManagement_Service();
    PortletContext clone = management.clonePortlet(new ClonePortlet(registration, portlet(handle), null, null));
    return management.getPortletProperties(new GetPortletProperties(registration, clone, null, null)).getProperties(0).getStringValue();
  }

  void deregister() throws Exception {
    service.getWSRP_v2_Registration_Service().deregister(new Deregister(registration, null));
  }

  /** Only a fault that Axis has read as its declared class counts. */
  String nameOf(Exception fault) {
    return fault instanceof InvalidRegistrationFault ? ((AxisFault) fault).getFaultCode().getLocalPart() : fault.toString();
  }
}
