<?xml version="1.0" encoding="UTF-8"?>
<!-- One class, twice, so that the page of `wsrp dev` has two windows with the same browser code. -->
<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" version="2.0">
  <portlet>
    <portlet-name>Europe</portlet-name>
    <portlet-class>Zones</portlet-class>
    <supports>
      <mime-type>text/html</mime-type>
    </supports>
    <portlet-info>
      <title>Time in Europe</title>
    </portlet-info>
  </portlet>
  <portlet>
    <portlet-name>Asia</portlet-name>
    <portlet-class>Zones</portlet-class>
    <supports>
      <mime-type>text/html</mime-type>
    </supports>
    <portlet-info>
      <title>Time in Asia</title>
    </portlet-info>
  </portlet>
</portlet-app>
