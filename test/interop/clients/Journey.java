import java.net.URL;
import java.util.List;
import java.util.stream.Collectors;
import javax.xml.namespace.QName;
import javax.xml.ws.Holder;
import javax.xml.ws.Service;

/** The steps of the journey, which each version takes with its own generated classes. The argument is a WSDL's URL. */
abstract class Journey {
  static final String NAME = "Zoë & 😀";
  final Service service;

  Journey(String wsdl, int version) throws Exception {
    service = Service.create(new URL(wsdl), new QName("urn:oasis:names:tc:wsrp:v" + version + ":wsdl", "WSRPService"));
  }

  abstract void register() throws Exception;

  abstract List<String> describe() throws Exception;

  abstract String render(String handle) throws Exception;

  /** Submits the name, and returns the handle of the clone that this makes. */
  abstract String act(String handle) throws Exception;

  /** Clones a portlet, and returns the clone's first property. */
  abstract String cloneAndRead(String handle) throws Exception;

  abstract void deregister() throws Exception;

  /** For a result that the journey does not read. */
  static <T> Holder<T> out() {
    return new Holder<>();
  }

  static String quote(String text) {
    return text.chars().mapToObj(c -> String.format("\\u%04x", c)).collect(Collectors.joining("", "\"", "\""));
  }

  void run() throws Exception {
    register();
    String json = "{\"offered\":" + describe().stream().map(Journey::quote).collect(Collectors.toList());
    json += ",\"before\":" + quote(render("lab.Greeter"));
    String own = act("lab.Greeter");
    json += ",\"after\":" + quote(render(own)) + ",\"cloned\":" + quote(cloneAndRead(own));
    deregister();
    try {
      render(own);
    } catch (Exception fault) {
      json += ",\"fault\":" + quote(fault.getClass().getSimpleName());
    }
    System.out.println(json + "}");
  }
}
