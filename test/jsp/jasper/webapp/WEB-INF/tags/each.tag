<%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %><%@ attribute name="items" type="java.util.List" %>
<%@ attribute name="var" required="true" rtexprvalue="false" %><%@ variable name-given="item" %>
<%@ variable name-given="total" scope="AT_END" variable-class="java.lang.Object" %>
<%@ variable name-from-attribute="var" alias="at" scope="AT_BEGIN" variable-class="java.lang.Object" %>
<c:forEach items="${items}" var="item" varStatus="s"><c:set var="at" value="${s.index}"/><jsp:doBody/><c:set var="total" value="${total + 1}"/></c:forEach>
