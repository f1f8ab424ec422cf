<?xml version="1.0" encoding="UTF-8"?>
<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" version="2.0">
  <portlet>
    <portlet-name>Echo</portlet-name>
    <portlet-class>Echo</portlet-class>
    <supports><mime-type>text/html</mime-type></supports>
    <portlet-info><title>Echo</title></portlet-info>
  </portlet>
</portlet-app>
