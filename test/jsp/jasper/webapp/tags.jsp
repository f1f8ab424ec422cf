<%@ include file="/WEB-INF/libraries.jspf" %><k:set var="own" value="outer"/><k:set var="item" value="kept"/>
<my:box title="<Title>" count="3" open="true" lang="en" data-x="${seven}">body ${own} <my:box title="${missing}">inner</my:box></my:box>
<my:box><jsp:attribute name="title"> <b>${word}</b> </jsp:attribute><jsp:attribute name="footer">foot ${seven}</jsp:attribute><jsp:body>said</jsp:body></my:box>
<my:each items="${list}" var="position">${item}${position} </my:each> ${item} ${total} ${position}
<my:chain person="${person}"/>
