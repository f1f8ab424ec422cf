import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.annotation.Resource;
import javax.jws.WebService;
import javax.xml.ws.Holder;
import javax.xml.ws.WebServiceContext;
import javax.xml.ws.handler.MessageContext;
import javax.xml.ws.soap.MTOM;
import oasis.names.tc.wsrp.v2.types.*;
import oasis.names.tc.wsrp.v2.wsdl.InvalidCookie;
import oasis.names.tc.wsrp.v2.wsdl.InvalidRegistration;
import oasis.names.tc.wsrp.v2.wsdl.InvalidSession;
import oasis.names.tc.wsrp.v2.wsdl.WSRPV2MarkupPortType;

@MTOM
@WebService(endpointInterface = "oasis.names.tc.wsrp.v2.wsdl.WSRPV2MarkupPortType", targetNamespace = "urn:example:producer")
public class MarkupPort implements WSRPV2MarkupPortType {
  static final String NOTES = """
      <p id="wsrp_rewrite_state">site=%s mode=%s note=%s actions=%d</p>
      <a href="wsrp_rewrite?wsrp-urlType=render&amp;wsrp-navigationalState=linked/wsrp_rewrite">Link</a>
      <a href="wsrp_rewrite?wsrp-urlType=resource&amp;wsrp-resourceID=a%%20b/wsrp_rewrite">File</a>
      <form method="post" action="wsrp_rewrite?wsrp-urlType=blockingAction/wsrp_rewrite"><input name="note"></form>""";

  @Resource WebServiceContext context;

  /** Returns the session's id, after every check that a Markup call needs. */
  @SuppressWarnings("unchecked")
  String admit(RegistrationContext registration, RuntimeContext runtime) throws InvalidRegistration, InvalidCookie, InvalidSession {
    RegistrationPort.check(registration);
    var headers = (Map<String, List<String>>) context.getMessageContext().get(MessageContext.HTTP_REQUEST_HEADERS);
    List<String> cookie = headers.get("Cookie");
    if (cookie == null || !JaxWsProducer.cookies.contains(cookie.get(0))) throw new InvalidCookie("unknown cookie", new InvalidCookieFault());
    String id = runtime.getSessionParams() == null ? null : runtime.getSessionParams().getSessionID();
    if (id == null) JaxWsProducer.sessions.put(id = UUID.randomUUID().toString(), 0);
    else if (!JaxWsProducer.sessions.containsKey(id)) throw new InvalidSession("unknown session", new InvalidSessionFault());
    return id;
  }

  static SessionContext sessionContext(String id) {
    SessionContext session = new SessionContext();
    session.setSessionID(id);
    session.setExpires(600);
    return session;
  }

  static UpdateResponse showing(String note, String session) {
    UpdateResponse update = new UpdateResponse();
    update.setSessionContext(sessionContext(session));
    update.setNavigationalContext(new NavigationalContext());
    update.getNavigationalContext().setOpaqueValue(note);
    return update;
  }

  public List<Extension> initCookie(RegistrationContext registration, UserContext user) throws InvalidRegistration {
    RegistrationPort.check(registration);
    String cookie = "JSESSIONID=" + UUID.randomUUID();
    JaxWsProducer.cookies.add(cookie);
    context.getMessageContext().put(MessageContext.HTTP_RESPONSE_HEADERS, Map.of("Set-Cookie", List.of(cookie + "; Path=/; HttpOnly")));
    return List.of();
  }

  public void getMarkup(
      RegistrationContext registration, PortletContext portlet, RuntimeContext runtime, UserContext user,
      MarkupParams params, Holder<MarkupContext> markup, Holder<SessionContext> session, Holder<List<Extension>> extensions)
      throws InvalidRegistration, InvalidCookie, InvalidSession {
    String id = admit(registration, runtime);
    String state = params.getNavigationalContext() == null ? null : params.getNavigationalContext().getOpaqueValue();
    String note = state == null ? "none" : state.replace("&", "&amp;").replace("<", "&lt;");
    String site = new String(registration.getRegistrationState());
    session.value = sessionContext(id);
    markup.value = new MarkupContext();
    markup.value.setMimeType("text/html; charset=UTF-8");
    markup.value.setRequiresRewriting(true);
    if (portlet.getPortletHandle().equals("echo")) markup.value.setItemBinary(("<p>heard=" + note + "</p>").getBytes());
    else markup.value.setItemString(NOTES.formatted(site, params.getMode(), note, JaxWsProducer.sessions.get(id)));
  }

  public void performBlockingInteraction(
      RegistrationContext registration, PortletContext portlet, RuntimeContext runtime, UserContext user,
      MarkupParams params, InteractionParams interaction, Holder<UpdateResponse> update, Holder<String> redirect,
      Holder<List<Extension>> extensions) throws InvalidRegistration, InvalidCookie, InvalidSession {
    String id = admit(registration, runtime);
    JaxWsProducer.sessions.merge(id, 1, Integer::sum);
    update.value = showing(interaction.getFormParameters().get(0).getValue(), id);
    Event event = new Event();
    event.setName(DescriptionPort.NOTED);
    event.setPayload(new EventPayload());
    event.getPayload().setNamedStringArray(new NamedStringArray());
    event.getPayload().getNamedStringArray().getNamedString().addAll(interaction.getFormParameters());
    update.value.getEvents().add(event);
  }

  public void handleEvents(
      RegistrationContext registration, PortletContext portlet, RuntimeContext runtime, UserContext user,
      MarkupParams params, EventParams events, Holder<UpdateResponse> update, Holder<List<HandleEventsFailed>> failed,
      Holder<List<Extension>> extensions) throws InvalidRegistration, InvalidCookie, InvalidSession {
    String note = events.getEvents().get(0).getPayload().getNamedStringArray().getNamedString().get(0).getValue();
    update.value = showing(note, admit(registration, runtime));
  }

  public void getResource(
      RegistrationContext registration, Holder<PortletContext> portlet, RuntimeContext runtime, UserContext user,
      ResourceParams params, Holder<ResourceContext> resource, Holder<SessionContext> session,
      Holder<List<Extension>> extensions) throws InvalidRegistration, InvalidCookie, InvalidSession {
    session.value = sessionContext(admit(registration, runtime));
    portlet.value = null;
    resource.value = new ResourceContext();
    resource.value.setMimeType("text/plain");
    resource.value.setItemBinary(("file " + params.getResourceID()).getBytes());
  }

  public List<Extension> releaseSessions(RegistrationContext registration, List<String> ids, UserContext user) {
    JaxWsProducer.sessions.keySet().removeAll(ids);
    return List.of();
  }
}
