<%@ tag dynamic-attributes="more" %><%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %>
<%@ attribute name="title" %><%@ attribute name="count" type="java.lang.Integer" %>
<%@ attribute name="open" type="java.lang.Boolean" %><%@ attribute name="footer" fragment="true" %>
<div>${title} ${title == null} ${count + 1} ${count == '03'} ${open} [${own}] ${more.lang} ${more['data-x']}
<jsp:doBody var="content"/>${content} <c:if test="${not empty footer}"><jsp:invoke fragment="footer"/></c:if></div>
