footer <k:out value="${shared}" default="nothing" /><k:set var="fromFooter" value="${seven + 1}" />
