<%@ page pageEncoding="UTF-8" %><%@ include file="WEB-INF/libraries.jspf" %>
<%-- A comment with <k:if>, ${braces}, an apostrophe's quote, */ and %> in it. --%>
<!-- ${seven} --> é \${seven} $ { ${'${'}x} <\% 100% \ back\\slash `tick` <o:p>word</o:p> ${"it's"} ${'say "}"'}
out: <k:out value="${nasty}"/> <k:out value="${nasty}" escapeXml="false"/> <k:out value="${nasty}" escapeXml="${!yes}"/>
<k:out value="${missing}" default="<none>"/> <k:out value="${missing}">  a <body>  </k:out> <k:out value="${blank}" default="x"/>
<k:out value="a \"b\" ${seven}${yes}"/> <k:out value='${map["two words"]}'/> ${str:escapeXml(nasty)}
set: <k:set var="a" value="${seven * 2}"/>${a} <k:set var="b">  ${nasty}  </k:set>[<k:out value="${b}"/>]
<k:set var="m"><i>${word}</i></k:set>${m} ${str:length(m)} <k:set var="lit" value="&nbsp;<br>"/>${lit} <k:out value="${lit}"/>
<k:set var="a" value="request" scope="request"/><k:set var="a" value="session" scope="session"/><k:set var="a" value="app" scope="application"/>
${a} ${pageScope.a} ${requestScope.a} ${sessionScope.a} ${applicationScope['a']}
<k:remove var="a" scope="page"/>${a} <k:remove var="a" scope="request"/>${a} <k:remove var="a"/>[${a}]
<k:set target="${map}" property="new" value="${seven}"/>${map} <k:set target="${person}" property="name">Rob</k:set>${person.name}
paths: ${person.boss.name} [${person.boss.boss.name}] ${people[0].adult} ${people['1'].age} [${list[9]}] ${record.one} ${record['two words']}
${person.greet('you')} ${list.size()} ${word.length()} ${word.substring(1, 3)} ${map.containsKey('one')} ${list.contains('z')} ${person.getAge()} ${day.time}
${param.q} ${paramValues.q[1]} ${empty param.none} ${initParam.colour} ${list} ${yes ? 'checked="checked"' : ''} ${seven gt 1 ? '<hr>' : word}
if: <k:if test="${seven > 3}" var="big">big</k:if> ${big} <k:if test="${empty none and not empty list}">and</k:if> <k:if test="TRUE">text</k:if> <k:if test="${yes} ">space</k:if>
<k:forEach items="${people}" var="p">
  <k:choose>
    <%-- first --%>
    <k:when test="${p.age lt 18}">young</k:when>
    <%-- second --%>
    <k:when test="${p.age eq '41'}">exact</k:when>
    <k:otherwise>other</k:otherwise>
  </k:choose>
</k:forEach>[${p}]
<k:forEach items="${list}" var="x" varStatus="s" begin="1" step="2">${x}:${s.index}:${s.count}:${s.first}:${s.last}:${s.current}:${s.begin}:${s.end} </k:forEach>
<k:forEach items="${list}" var="x" varStatus="s" end="2">${x}${s.last ? '.' : ','}</k:forEach>
<k:forEach begin="2" end="${seven}" step="2" var="i" varStatus="s">${i}/${s.index}/${s.last} </k:forEach>
<k:forEach items="${map}" var="e">${e.key}=${e.value};</k:forEach> <k:forEach items="x,y,,z" var="e">${e}.</k:forEach>
<k:forEach items="${missing}" begin="1" end="2">never</k:forEach> <k:forEach begin="3" end="1">never</k:forEach>
<k:forTokens items="a;b,,c" delims=";," var="t" varStatus="s">${s.count}${t}</k:forTokens>
catch: <k:catch var="e">before ${word + 1} after</k:catch> ${not empty e} <k:catch var="e">fine</k:catch> ${empty e}
url: <k:url value="next?z=1#top"><k:param name="a b" value="${nasty}"/><k:param name="c">é</k:param></k:url>
<k:url var="u" value="http://example.org/"><k:forEach items="${list}" var="x" end="1"><k:param name="l" value="${x}"/></k:forEach></k:url>${u} <k:out value="${u}"/>
include: <k:set var="shared" value="mine"/><k:set var="passed" value="on" scope="request"/>
<%@ include file="/parts/footer.inc" %> ${fromFooter}
<jsp:include page="parts/row.jsp" flush="true"><jsp:param name="id" value="${seven}"/><jsp:param name="q" value="first"/></jsp:include>[${param.id}]
<k:import url="/parts/cell.jsp" var="cell"><k:param name="c" value="9"/></k:import>${str:trim(cell)}
beans: <jsp:useBean id="bag" class="java.util.HashMap"><k:set target="${bag}" property="k" value="v"/></jsp:useBean>${bag.k}
<jsp:useBean id="person" type="java.lang.Object" scope="request">never</jsp:useBean>
<jsp:setProperty name="person" property="name" param="q"/>${person.name}
<jsp:useBean id="day" class="java.util.Date" scope="request"/><jsp:getProperty name="day" property="time"/>
java: <%= request.getParameter("q") %> <%= request.getParameter("none") %> <%= "a" + 1 + request.getAttribute("seven") %> <%= request.isSecure() ? "<s>" : "<p>" %> <%= "${x}" %> <%= Boolean.TRUE.toString() %> <%= Boolean.FALSE ? 1 : 2 %> <%= day.getTime() %>
<k:out value='<%= request.getParameter("q") %>'/>
