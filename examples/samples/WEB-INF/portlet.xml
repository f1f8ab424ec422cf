<?xml version="1.0" encoding="UTF-8"?>
<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" version="2.0">
  <portlet>
    <description>Greets you by the name that you store in its edit mode.</description>
    <portlet-name>Greeter</portlet-name>
    <portlet-class>samples.Greeter</portlet-class>
    <supports>
      <mime-type>text/html</mime-type>
      <portlet-mode>view</portlet-mode>
      <portlet-mode>edit</portlet-mode>
      <portlet-mode>help</portlet-mode>
    </supports>
    <portlet-info>
      <title>Greeter</title>
      <short-title>Hello</short-title>
      <keywords>preferences, modes</keywords>
    </portlet-info>
    <portlet-preferences>
      <preference>
        <name>name</name>
        <value>World</value>
      </preference>
    </portlet-preferences>
  </portlet>

  <portlet>
    <description>Counts clicks in both scopes of the session.</description>
    <portlet-name>Counter</portlet-name>
    <portlet-class>samples.Counter</portlet-class>
    <supports>
      <mime-type>text/html</mime-type>
      <portlet-mode>view</portlet-mode>
    </supports>
    <portlet-info>
      <title>Session counter</title>
      <short-title>Counter</short-title>
      <keywords>session, decorators</keywords>
    </portlet-info>
  </portlet>

  <portlet>
    <description>Meeting rooms in a table that sorts and pages. Booking one publishes an event.</description>
    <portlet-name>Table</portlet-name>
    <portlet-class>samples.Table</portlet-class>
    <expiration-cache>300</expiration-cache>
    <cache-scope>public</cache-scope>
    <supports>
      <mime-type>text/html</mime-type>
      <portlet-mode>view</portlet-mode>
    </supports>
    <portlet-info>
      <title>Meeting rooms</title>
      <short-title>Rooms</short-title>
      <keywords>render parameters, template, cache, table, events</keywords>
    </portlet-info>
    <supported-publishing-event>
      <name>room.booked</name>
    </supported-publishing-event>
    <supported-public-render-parameter>city</supported-public-render-parameter>
  </portlet>

  <portlet>
    <description>Lists the meeting rooms that you have booked, which it hears of by an event.</description>
    <portlet-name>Bookings</portlet-name>
    <portlet-class>samples.Bookings</portlet-class>
    <supports>
      <mime-type>text/html</mime-type>
      <portlet-mode>view</portlet-mode>
    </supports>
    <portlet-info>
      <title>Your bookings</title>
      <short-title>Bookings</short-title>
      <keywords>events, session</keywords>
    </portlet-info>
    <supported-processing-event>
      <name>room.booked</name>
    </supported-processing-event>
  </portlet>

  <portlet>
    <description>A chart of the desks in use, in the chosen city or in all of them.</description>
    <portlet-name>Chart</portlet-name>
    <portlet-class>samples.Chart</portlet-class>
    <expiration-cache>300</expiration-cache>
    <cache-scope>public</cache-scope>
    <supports>
      <mime-type>text/html</mime-type>
      <portlet-mode>view</portlet-mode>
    </supports>
    <portlet-info>
      <title>Desks in use</title>
      <short-title>Desks</short-title>
      <keywords>chart, public parameters, cache</keywords>
    </portlet-info>
    <supported-public-render-parameter>city</supported-public-render-parameter>
  </portlet>

  <portlet>
    <description>Takes its time, to show that the rest of the page does not wait.</description>
    <portlet-name>Slow</portlet-name>
    <portlet-class>samples.Slow</portlet-class>
    <supports>
      <mime-type>text/html</mime-type>
      <portlet-mode>view</portlet-mode>
    </supports>
    <portlet-info>
      <title>Slow on purpose</title>
      <short-title>Slow</short-title>
      <keywords>timeout</keywords>
    </portlet-info>
    <portlet-preferences>
      <preference>
        <name>seconds</name>
        <value>30</value>
      </preference>
      <preference>
        <name>report</name>
        <value>status</value>
      </preference>
    </portlet-preferences>
  </portlet>

  <portlet>
    <description>Shares the chosen city as a public parameter, and publishes an event to pin it.</description>
    <portlet-name>Cities</portlet-name>
    <portlet-class>samples.Cities</portlet-class>
    <supports>
      <mime-type>text/html</mime-type>
      <portlet-mode>view</portlet-mode>
    </supports>
    <portlet-info>
      <title>Cities</title>
      <short-title>Cities</short-title>
      <keywords>events, public parameters</keywords>
    </portlet-info>
    <supported-publishing-event>
      <name>city.pinned</name>
    </supported-publishing-event>
    <supported-public-render-parameter>city</supported-public-render-parameter>
  </portlet>

  <portlet>
    <description>Shows the time in the city that Cities has chosen, and in those that it has pinned.</description>
    <portlet-name>Clock</portlet-name>
    <portlet-class>samples.Clock</portlet-class>
    <supports>
      <mime-type>text/html</mime-type>
      <portlet-mode>view</portlet-mode>
    </supports>
    <portlet-info>
      <title>World clock</title>
      <short-title>Clock</short-title>
      <keywords>events, public parameters</keywords>
    </portlet-info>
    <supported-processing-event>
      <name>city.pinned</name>
    </supported-processing-event>
    <supported-public-render-parameter>city</supported-public-render-parameter>
  </portlet>

  <portlet>
    <description>Takes a small upload and offers it for download.</description>
    <portlet-name>Files</portlet-name>
    <portlet-class>samples.Files</portlet-class>
    <supports>
      <mime-type>text/html</mime-type>
      <portlet-mode>view</portlet-mode>
    </supports>
    <portlet-info>
      <title>Files</title>
      <short-title>Files</short-title>
      <keywords>upload, download, resources</keywords>
    </portlet-info>
    <container-runtime-option>
      <name>wsrp.needsVersion2</name>
      <value>true</value>
    </container-runtime-option>
  </portlet>

  <default-namespace>urn:wsrp-portal:samples</default-namespace>
  <event-definition>
    <description>The name of a city to keep in view.</description>
    <name>city.pinned</name>
    <value-type>java.lang.String</value-type>
  </event-definition>
  <event-definition>
    <description>The name of a meeting room that the visitor has booked.</description>
    <name>room.booked</name>
    <value-type>java.lang.String</value-type>
  </event-definition>
  <public-render-parameter>
    <description>The name of the chosen city.</description>
    <identifier>city</identifier>
    <name>city</name>
  </public-render-parameter>
</portlet-app>
