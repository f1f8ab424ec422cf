import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.*;
import java.net.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.concurrent.Executors;

/**
 * Lends WSS4J to the tests and the benchmark. An envelope is posted to /secure or /open, with options in the query.
 * /answer does both, as a producer would: it opens a request, and secures the reply that was last posted to /reply.
 */
public class Wss4jPeer {
  static volatile byte[] reply;

  public static void main(String[] args) throws Exception {
    Wss4j wss4j = new Wss4j(new File(args[0]));
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(args[1])), 256);
    server.createContext("/", exchange -> {
      int status = 200;
      byte[] answer;
      try {
        answer = handle(wss4j, exchange);
      } catch (Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        answer = trace.toString().getBytes(StandardCharsets.UTF_8);
        status = 500;
      }
      exchange.getResponseHeaders().set("Content-Type", "text/xml; charset=utf-8");
      exchange.sendResponseHeaders(status, answer.length);
      exchange.getResponseBody().write(answer);
      exchange.close();
    });
    server.setExecutor(Executors.newFixedThreadPool(4));
    server.start();
    System.out.println("http://127.0.0.1:" + server.getAddress().getPort());
  }

  static byte[] handle(Wss4j wss4j, HttpExchange exchange) throws Exception {
    byte[] body = exchange.getRequestBody().readAllBytes();
    Map<String, String> options = new HashMap<>();
    for (String pair : Objects.toString(exchange.getRequestURI().getRawQuery(), "").split("&")) {
      String[] halves = pair.split("=", 2);
      if (halves.length == 2) options.put(halves[0], URLDecoder.decode(halves[1], StandardCharsets.UTF_8));
    }
    Map<String, String> facts = new HashMap<>();
    byte[] answer = switch (exchange.getRequestURI().getPath()) {
      case "/secure" -> wss4j.secure(body, options, facts);
      case "/open" -> Wss4j.write(wss4j.open(body, options, facts));
      case "/reply" -> reply = body;
      default -> {
        wss4j.open(body, options, facts);
        yield options.containsKey("signer") ? wss4j.secure(reply, options, facts) : reply;
      }
    };
    facts.forEach((name, value) -> exchange.getResponseHeaders().set("x-" + name, value));
    return answer;
  }
}
