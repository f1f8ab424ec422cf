import java.net.URL;
import javax.xml.namespace.QName;
import javax.xml.ws.Holder;
import javax.xml.ws.Service;
import javax.xml.ws.WebFault;

/** The arguments are a WSDL's URL, and the QName of a service in it. */
abstract class JaxWsJourney extends Journey {
  final Service service;

  JaxWsJourney(String[] args) throws Exception {
    service = Service.create(new URL(args[0]), QName.valueOf(args[1]));
  }

  /** For a result that the journey does not read. */
  static <T> Holder<T> out() {
    return new Holder<>();
  }

  String nameOf(Exception fault) {
    return fault.getClass().getAnnotation(WebFault.class).name();
  }
}
