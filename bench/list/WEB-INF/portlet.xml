<?xml version="1.0" encoding="UTF-8"?>
<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" version="2.0">
  <portlet>
    <portlet-name>List</portlet-name>
    <portlet-class>bench.List</portlet-class>
    <supports><mime-type>text/html</mime-type></supports>
    <portlet-info><title>List</title></portlet-info>
  </portlet>
  <portlet>
    <portlet-name>CachedList</portlet-name>
    <portlet-class>bench.List</portlet-class>
    <expiration-cache>3600</expiration-cache>
    <cache-scope>PUBLIC</cache-scope>
    <supports><mime-type>text/html</mime-type></supports>
    <portlet-info><title>Cached list</title></portlet-info>
  </portlet>
  <portlet>
    <portlet-name>Constant</portlet-name>
    <portlet-class>bench.Constant</portlet-class>
    <supports><mime-type>text/html</mime-type></supports>
    <portlet-info><title>List</title></portlet-info>
  </portlet>
  <portlet>
    <portlet-name>Form</portlet-name>
    <portlet-class>bench.Form</portlet-class>
    <supports><mime-type>text/html</mime-type></supports>
    <portlet-info><title>List</title></portlet-info>
  </portlet>
  <portlet>
    <portlet-name>Changing</portlet-name>
    <portlet-class>bench.Changing</portlet-class>
    <supports><mime-type>text/html</mime-type></supports>
    <portlet-info><title>List</title></portlet-info>
  </portlet>
</portlet-app>
