// Tomcat with Jasper and Apache's JSTL, on loopback. Each page gets the same data as from Pages.ts.
import java.io.File;
import java.io.IOException;
import java.util.*;
import javax.servlet.*;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.FilterDef;
import org.apache.tomcat.util.descriptor.web.FilterMap;

public class Serve {
  public static class Person {
    private String name;
    private final int age;
    private final Person boss;

    Person(String name, int age, Person boss) {
      this.name = name;
      this.age = age;
      this.boss = boss;
    }

    public String getName() { return name; }
    public void setName(String name) { this.name = name; }
    public int getAge() { return age; }
    public Person getBoss() { return boss; }
    public boolean isAdult() { return age >= 18; }
    public String greet(String other) { return name + " greets " + other; }
    public String toString() { return name; }
  }

  public static class Data implements Filter {
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
        throws IOException, ServletException {
      Person ann = new Person("Ann", 41, null);
      Person bob = new Person("Bob", 17, ann);
      Map<String, Object> map = new LinkedHashMap<>();
      map.put("one", 1);
      map.put("two words", "zwei");
      map.put("half", 0.5);
      request.setAttribute("person", bob);
      request.setAttribute("people", List.of(ann, bob));
      request.setAttribute("map", map);
      request.setAttribute("record", map);
      request.setAttribute("list", List.of("a", "b", "c", "d", "e"));
      request.setAttribute("none", List.of());
      request.setAttribute("seven", 7);
      request.setAttribute("price", 1234.565);
      request.setAttribute("yes", true);
      request.setAttribute("word", "Hello World");
      request.setAttribute("digits", "12");
      request.setAttribute("blank", "");
      request.setAttribute("nasty", "<b a=\"1\">'&'</b>");
      request.setAttribute("day", new Date(1709647629000L));
      response.setContentType("text/html; charset=UTF-8");
      chain.doFilter(request, response);
    }
  }

  public static void main(String[] args) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(args[1]);
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    Context context = tomcat.addWebapp("", new File(args[0]).getAbsolutePath());
    FilterDef filter = new FilterDef();
    filter.setFilterName("data");
    filter.setFilter(new Data());
    context.addFilterDef(filter);
    FilterMap everywhere = new FilterMap();
    everywhere.setFilterName("data");
    everywhere.addURLPattern("/*");
    context.addFilterMap(everywhere);
    tomcat.start();
    System.out.println("port " + tomcat.getConnector().getLocalPort());
    // It ends with the test that holds its input.
    System.in.read();
    System.exit(0);
  }
}
