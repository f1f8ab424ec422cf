import java.util.List;
import java.util.UUID;
import javax.jws.WebService;
import javax.xml.ws.Holder;
import oasis.names.tc.wsrp.v2.types.*;
import oasis.names.tc.wsrp.v2.wsdl.InvalidRegistration;
import oasis.names.tc.wsrp.v2.wsdl.MissingParameters;
import oasis.names.tc.wsrp.v2.wsdl.WSRPV2RegistrationPortType;

@WebService(endpointInterface = "oasis.names.tc.wsrp.v2.wsdl.WSRPV2RegistrationPortType", targetNamespace = "urn:example:producer")
public class RegistrationPort implements WSRPV2RegistrationPortType {
  static void check(RegistrationContext context) throws InvalidRegistration {
    if (context != null && JaxWsProducer.registrations.contains(context.getRegistrationHandle())) return;
    throw new InvalidRegistration("unknown registration", new InvalidRegistrationFault());
  }

  /** The consumer keeps the site for us, as the registration's state. */
  static byte[] siteIn(RegistrationData data) throws MissingParameters {
    for (Property property : data.getRegistrationProperties()) {
      if (property.getName().equals(DescriptionPort.SITE)) return property.getStringValue().getBytes();
    }
    throw new MissingParameters("the site is missing", new MissingParametersFault());
  }

  public void register(
      RegistrationData data, Lifetime lifetime, UserContext user, Holder<byte[]> state, Holder<Lifetime> granted,
      Holder<List<Extension>> extensions, Holder<String> handle) throws MissingParameters {
    state.value = siteIn(data);
    handle.value = UUID.randomUUID().toString();
    JaxWsProducer.registrations.add(handle.value);
  }

  public void modifyRegistration(
      RegistrationContext context, RegistrationData data, UserContext user, Holder<byte[]> state,
      Holder<Lifetime> granted, Holder<List<Extension>> extensions) throws InvalidRegistration, MissingParameters {
    check(context);
    state.value = siteIn(data);
  }

  public List<Extension> deregister(RegistrationContext context, UserContext user) throws InvalidRegistration {
    check(context);
    JaxWsProducer.registrations.remove(context.getRegistrationHandle());
    return List.of();
  }

  public Lifetime getRegistrationLifetime(GetRegistrationLifetime request) {
    return null;
  }

  public Lifetime setRegistrationLifetime(SetRegistrationLifetime request) {
    return request.getLifetime();
  }
}
