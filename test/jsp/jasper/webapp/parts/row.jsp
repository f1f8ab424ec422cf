row ${param.id} ${paramValues.q[0]} ${paramValues.q[1]} [${shared}] ${passed} <jsp:include page="cell.jsp?c=3"/>
