import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import javax.xml.ws.Endpoint;

/** A WSRP 2.0 producer on JAX-WS. Arguments: the port, the folder of the OASIS files, and perhaps a signer's certificate. */
public class JaxWsProducer {
  static final Set<String> registrations = ConcurrentHashMap.newKeySet();
  static final Set<String> cookies = ConcurrentHashMap.newKeySet();
  /** The actions performed in each session. */
  static final Map<String, Integer> sessions = new ConcurrentHashMap<>();

  public static void main(String[] args) throws Exception {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(args[0])), 0);
    server.setExecutor(Executors.newCachedThreadPool());
    String origin = "http://127.0.0.1:" + server.getAddress().getPort();
    Map<String, Object> ports = Map.of(
        "/ServiceDescription", new DescriptionPort(), "/Registration", new RegistrationPort(), "/Markup", new MarkupPort());
    for (var port : ports.entrySet()) {
      Endpoint endpoint = Endpoint.create(port.getValue());
      if (args.length > 2) endpoint.getBinding().setHandlerChain(List.of(new SignatureCheck(Path.of(args[2]))));
      endpoint.publish(server.createContext(port.getKey()));
    }
    server.createContext("/wsdl/", exchange -> {
      String text = Files.readString(Path.of(args[1]).resolve(lastSegment(exchange)), StandardCharsets.ISO_8859_1);
      text = text.replaceAll("<port name='PortletManagement'.*?</port>", "").replaceAll("http://127\\.0\\.0\\.1:\\d+", origin);
      send(exchange, text);
    });
    server.createContext("/forget/", exchange -> {
      Map.of("registrations", registrations, "cookies", cookies, "sessions", sessions.keySet()).get(lastSegment(exchange)).clear();
      send(exchange, "<forgotten/>");
    });
    server.start();
    System.out.println(origin);
  }

  static String lastSegment(HttpExchange exchange) {
    return Path.of(exchange.getRequestURI().getPath()).getFileName().toString();
  }

  static void send(HttpExchange exchange, String xml) throws IOException {
    byte[] body = xml.getBytes(StandardCharsets.ISO_8859_1);
    exchange.getResponseHeaders().add("Content-Type", "text/xml");
    exchange.sendResponseHeaders(200, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }
}
