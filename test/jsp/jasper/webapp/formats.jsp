<%@ include file="/WEB-INF/libraries.jspf" %><f:requestEncoding value="UTF-8"/><f:setTimeZone value="UTC"/>
<f:message key="plain"/> <f:message key="lost"/> <f:message key="${blank}"/> <f:message> menu.open </f:message>
<f:message key="count"><f:param value="${word}"/><f:param value="${price}"/></f:message>
<f:message key="count" var="v"><f:param>${person.name}</f:param><k:if test="${yes}"><f:param value="${1}"/></k:if></f:message>${v}
<f:message key="count" var="v"><f:param value="${nasty}"/><f:param value="${0}"/></f:message><k:out value="${v}"/>
<f:bundle basename="texts" prefix="menu."><f:message key="open"/></f:bundle>
<f:setBundle basename="other" var="o"/><f:message key="plain" bundle="${o}"/>
<k:forEach items="en_US,de_DE" var="locale"><f:setLocale value="${locale}"/>
  <f:message key="menu.open"/> <f:message key="when"><f:param value="${day}"/><f:param value="${price}"/></f:message>
  <f:formatNumber value="${price}"/> <f:formatNumber value="${price}" type="currency"/> <f:formatNumber value="0.256" type="percent"/>
  <f:formatNumber value="${price}" pattern="#,##0.0#;(#)"/> <f:formatNumber value="${seven}" minIntegerDigits="3" minFractionDigits="2"/>
  <f:formatNumber value="${price}" groupingUsed="false" maxFractionDigits="1"/> <f:formatNumber type="currency" currencyCode="EUR">5</f:formatNumber>
  <f:formatNumber value="${price}" type="currency" currencySymbol="#" maxFractionDigits="0"/> <f:formatNumber value="0.256" type="percent" minFractionDigits="1"/>
  <f:formatNumber value="${price}" pattern="0.0" minFractionDigits="3"/> [<f:formatNumber value="${missing}"/>] [<f:formatDate value="${missing}"/>]
  <f:formatDate value="${day}"/> | <f:formatDate value="${day}" dateStyle="short"/> | <f:formatDate value="${day}" dateStyle="full"/> | <f:formatDate value="${day}" type="time"/>
  <f:formatDate value="${day}" pattern="EEEE, d MMMM yyyy 'at' HH:mm:ss" timeZone="Asia/Tokyo"/>
  <f:timeZone value="GMT-5"><f:formatDate value="${day}" pattern="HH:mm Z" var="t"/></f:timeZone>${t}
  <f:parseNumber value="1.234,5" parseLocale="de_DE" var="n"/>${n + 1} <f:parseNumber value="12" /> <f:parseNumber value="7.9" parseLocale="en_US" integerOnly="true"/>
</k:forEach>
<f:parseDate value="05.03.2024 14:07" pattern="dd.MM.yyyy HH:mm" timeZone="Europe/Berlin" var="d"/>${d.time}
<f:parseDate value="Mar 5, 24 2:07 PM -0500" pattern="MMM d, yy h:mm a Z" parseLocale="en_US" var="d"/>${d.time}
<f:parseDate value="20240305" pattern="yyyyMMdd" var="d"/>${d.time}
<f:setBundle basename="other"/><f:message key="plain"/>
