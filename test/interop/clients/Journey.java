import java.util.List;
import java.util.stream.Collectors;

/** The steps of the journey, which each stack and version takes with its own generated classes. */
abstract class Journey {
  static final String NAME = "Zoë & 😀";

  abstract void register() throws Exception;

  abstract List<String> describe() throws Exception;

  abstract String render(String handle) throws Exception;

  /** Submits the name, and returns the handle of the clone that this makes. */
  abstract String act(String handle) throws Exception;

  /** Clones a portlet, and returns the clone's first property. */
  abstract String cloneAndRead(String handle) throws Exception;

  abstract void deregister() throws Exception;

  /** The name of the WSRP fault that a stack's exception stands for. */
  abstract String nameOf(Exception fault);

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
      json += ",\"fault\":" + quote(nameOf(fault));
    }
    System.out.println(json + "}");
  }
}
