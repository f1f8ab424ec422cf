<web-app xmlns="http://java.sun.com/xml/ns/javaee" version="3.0" metadata-complete="true">
  <context-param><param-name>colour</param-name><param-value>green</param-value></context-param>
  <context-param>
    <param-name>javax.servlet.jsp.jstl.fmt.localizationContext</param-name>
    <param-value>texts</param-value>
  </context-param>
  <jsp-config>
    <jsp-property-group>
      <url-pattern>/configured.jsp</url-pattern>
      <page-encoding>UTF-8</page-encoding>
      <include-prelude>/WEB-INF/libraries.jspf</include-prelude>
      <include-coda>/parts/footer.inc</include-coda>
      <trim-directive-whitespaces>true</trim-directive-whitespaces>
    </jsp-property-group>
  </jsp-config>
</web-app>
