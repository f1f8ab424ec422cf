<?xml version="1.0" encoding="UTF-8"?>
<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" version="2.0">
  <portlet>
    <portlet-name>Cart</portlet-name>
    <portlet-class>WEB-INF/shop.ts</portlet-class>
    <supports><mime-type>*/*</mime-type><portlet-mode>edit</portlet-mode></supports>
    <portlet-info><title>Cart</title></portlet-info>
  </portlet>
  <portlet>
    <portlet-name>Branch</portlet-name>
    <portlet-class>WEB-INF/shop.ts</portlet-class>
    <supports><mime-type>text/*</mime-type><portlet-mode>edit</portlet-mode></supports>
    <portlet-info><title>Branch</title></portlet-info>
    <supported-processing-event><name>ping</name></supported-processing-event>
    <supported-publishing-event><name>ping</name></supported-publishing-event>
    <supported-public-render-parameter>city</supported-public-render-parameter>
  </portlet>
  <public-render-parameter><identifier>city</identifier><name>city</name></public-render-parameter>
</portlet-app>
