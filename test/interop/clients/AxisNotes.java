import locators.WSRPServiceLocator;
import org.apache.axis.AxisFault;
import v1.*;

/** Writes a note in the PHP producer's portlet, and prints what it then shows. The argument says whether to keep cookies. */
public class AxisNotes {
  public static void main(String[] args) throws Exception {
    WSRPServiceLocator service = new WSRPServiceLocator();
    service.setMaintainSession(Boolean.parseBoolean(args[0]));
    try {
      System.out.println('"' + writeNote(service).replaceAll("(?s).*(note=.*?)</p>.*", "$1") + '"');
    } catch (AxisFault fault) {
      System.out.println('"' + fault.getFaultString() + '"');
    }
  }

  static String writeNote(WSRPServiceLocator service) throws Exception {
    Property site = new Property();
    site.setName("site");
    site.setStringValue("north");
    RegistrationData data = new RegistrationData();
    data.setConsumerName("Axis");
    data.setConsumerAgent("axis.1.4");
    data.setRegistrationProperties(new Property[] {site});
    RegistrationContext registration = service.getRegistration().register(data);
    service.getServiceDescription().getServiceDescription(new GetServiceDescription(registration, null));

    WSRP_v1_Markup_PortType port = service.getMarkup();
    port.initCookie(new InitCookie(registration));
    PortletContext notes = new PortletContext();
    notes.setPortletHandle("notes");
    RuntimeContext runtime = new RuntimeContext();
    runtime.setUserAuthentication("wsrp:none");
    MarkupParams view = new MarkupParams();
    view.setLocales(new String[] {"en"});
    view.setMimeTypes(new String[] {"text/html"});
    view.setMode("wsrp:view");
    view.setWindowState("wsrp:normal");
    GetMarkup render = new GetMarkup(registration, notes, runtime, null, view);
    runtime.setSessionID(port.getMarkup(render).getSessionContext().getSessionID());

    NamedString field = new NamedString();
    field.setName("note");
    field.setValue("milk");
    InteractionParams params = new InteractionParams();
    params.setPortletStateChange(StateChange.readOnly);
    params.setFormParameters(new NamedString[] {field});
    PerformBlockingInteraction action = new PerformBlockingInteraction(registration, notes, runtime, null, view, params);
    view.setNavigationalState(port.performBlockingInteraction(action).getUpdateResponse().getNavigationalState());
    return port.getMarkup(render).getMarkupContext().getMarkupString();
  }
}
