dropped <jsp:forward page="parts/cell.jsp"><jsp:param name="c" value="5"/></jsp:forward> never
