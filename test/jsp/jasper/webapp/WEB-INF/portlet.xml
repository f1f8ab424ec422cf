<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" version="2.0">
  <portlet>
    <portlet-name>Pages</portlet-name>
    <portlet-class>Pages</portlet-class>
    <supports><mime-type>text/html</mime-type></supports>
  </portlet>
</portlet-app>
