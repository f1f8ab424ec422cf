import java.nio.file.Files;
import java.nio.file.Path;
import javax.jws.WebParam;
import javax.jws.WebResult;
import javax.jws.WebService;
import javax.jws.soap.SOAPBinding;
import javax.xml.ws.Endpoint;
import oasis.names.tc.wsrp.v2.types.GetMarkup;
import oasis.names.tc.wsrp.v2.types.MarkupContext;
import oasis.names.tc.wsrp.v2.types.MarkupResponse;

/** getMarkup on the JAX-WS reference implementation, with no container: it answers a constant fragment. */
@WebService(targetNamespace = MarkupEndpoint.TYPES)
@SOAPBinding(parameterStyle = SOAPBinding.ParameterStyle.BARE)
public class MarkupEndpoint {
  static final String TYPES = "urn:oasis:names:tc:wsrp:v2:types";
  private static String fragment;

  @WebResult(name = "getMarkupResponse", targetNamespace = TYPES)
  public MarkupResponse getMarkup(@WebParam(name = "getMarkup", targetNamespace = TYPES) GetMarkup request) {
    MarkupContext context = new MarkupContext();
    context.setMimeType("text/html; charset=UTF-8");
    context.setItemString(fragment);
    context.setRequiresRewriting(true);
    MarkupResponse response = new MarkupResponse();
    response.setMarkupContext(context);
    return response;
  }

  public static void main(String[] args) throws Exception {
    fragment = Files.readString(Path.of(args[1]));
    Endpoint.publish("http://127.0.0.1:" + args[0] + "/markup", new MarkupEndpoint());
  }
}
