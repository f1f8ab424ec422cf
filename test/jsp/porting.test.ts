// What Jasper cannot judge: the portlet and Spring tags, what is left to do, and the report.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { startPort } from "../../cli/authoring/start-port.js";
import { causeOf, createHost, descriptorOf, filesOf, folderOf, mapOf } from "../container/applications.js";
import { tempFolder } from "../support/folders.js";
import { convertInPlace } from "./convert.js";

const library = (prefix, uri) => `<%@ taglib prefix="${prefix}" uri="${uri}" %>`;
const LIBRARIES =
  library("c", "http://java.sun.com/jsp/jstl/core") +
  library("fmt", "http://java.sun.com/jsp/jstl/fmt") +
  library("p", "http://java.sun.com/portlet_2_0") +
  library("s", "http://www.springframework.org/tags") +
  library("ui", "http://liferay.com/tld/ui");
const VIEW = `doView(request, response) {
  request.setAttribute("nasty", "<i>'");
  this.getPortletContext().getRequestDispatcher(request.getParameter("page") ?? "/view.jsp").include(request, response);
}`;

async function converted(page, files = {}, messageSource) {
  const folder = folderOf(
    filesOf(VIEW, { files: { "view.jsp": typeof page === "string" ? LIBRARIES + page : page, ...files } }),
  );
  const pages = await convertInPlace(folder, messageSource);
  const host = createHost();
  await host.container.deploy(folder);
  const { template, findings } = pages.find(({ source }) => source === "view.jsp");
  return Object.assign(host, { template, findings: findings.map(({ line, kind, text }) => `${line} ${kind} ${text}`) });
}

test("the portlet tags make the URLs that they name", async () => {
  const host =
    await converted(`<p:defineObjects/><c:set var="n"><p:namespace/></c:set>\${n} <%= renderResponse.getNamespace() %>
    <p:renderURL portletMode="EDIT" windowState="<%= WindowState.MAXIMIZED.toString() %>" copyCurrentRenderParameters="true">
      <p:param name="kept" value="new"/><p:param name="gone" value=""/></p:renderURL>
    <p:actionURL name="save" var="u"><c:forEach begin="1" end="2" var="i"><p:param name="id" value="\${i}\${nasty}"/></c:forEach></p:actionURL>\${u} <%= u %>
    <p:resourceURL id="chart" cacheability="FULL" escapeXml="false"/> \${renderRequest.portletMode}
    <img src="\${pageContext.request.contextPath}/a.png"><c:url value="/b.css"/> <%= response.encodeURL(request.getContextPath() + "/c.js") %>`);
  const markup = await host.markup({ renderParameters: mapOf({ kept: "old", gone: "x", other: "y" }) });
  expect(markup.split(/\s+/).join(" ")).toBe(
    "ns_ ns_ /url?n=1&amp;type=render /url?n=2&amp;type=action /url?n=2&amp;type=action /url?n=3&type=resource view " +
      '<img src="file:/a.png">file:/b.css file:/c.js',
  );
  expect(host.urls).toMatchObject([
    { mode: "edit", windowState: "maximized", parameters: mapOf({ kept: ["new", "old"], other: "y" }) },
    { parameters: mapOf({ id: ["1<i>'", "2<i>'"], "javax.portlet.action": "save" }) },
    { resourceId: "chart", cacheability: "full" },
  ]);
});

test("a library is known by its descriptor, and an application from before EL keeps its text", async () => {
  const host = await converted(
    Buffer.from(
      `${library("x", "mine")}${library("p", "http://java.sun.com/portlet")}\${a} <x:out value="\${1 + 1}"/> <p:renderURL/>`,
    ),
    {
      "WEB-INF/web.xml": `<!DOCTYPE web-app PUBLIC "-//Sun Microsystems, Inc.//DTD Web Application 2.3//EN" "x.dtd">
      <web-app><taglib><taglib-uri>mine</taglib-uri><taglib-location>/WEB-INF/a.tld</taglib-location></taglib></web-app>`,
      "WEB-INF/a.tld": "<taglib><uri>http://java.sun.com/jstl/core</uri></taglib>",
    },
  );
  expect(await host.markup()).toBe("${a} 2 /url?n=1&type=render");
});

test("what the JSP wrote unescaped is escaped once, and each such place is listed", async () => {
  const host = await converted(
    `\${nasty}\n<c:set var="a">\${nasty}</c:set>\${a}\n<c:set var="b"><b>\${nasty}</b></c:set>\${b}
<s:message code="hi" arguments="\${nasty}"/> <s:message code="hi" arguments="\${nasty}" htmlEscape="true"/> <s:message code="lost" text="\${nasty}"/>
<fmt:message key="\${nasty}"/> <s:message code="hi" arguments="a" javaScriptEscape="true"/> \${1 < 2} <c:url value="x\${nasty}"/> \${param[param.key]}\${cookie.constructor}`,
    { "WEB-INF/classes/m.properties": "hi=<b>{0}</b>" },
    { basenames: ["absent", "m"] },
  );
  expect((await host.markup()).split(/\s+/)).toEqual([
    ...["&lt;i&gt;&#39;", "&lt;i&gt;&#39;", "<b>&lt;i&gt;&#39;</b>"],
    ...["<b>&lt;i&gt;&#39;</b>", "&lt;b&gt;&lt;i&gt;&#39;&lt;/b&gt;", "&lt;i&gt;&#39;", "???&lt;i&gt;&#39;???"],
    ...["\\u003Cb\\u003Ea\\u003C\\/b\\u003E", "true", "x%3Ci%3E%27", ""],
  ]);
  expect(host.findings.slice(0, 4)).toEqual(
    ["1 differs ${nasty}", "2 differs ${a}", "3 differs ${nasty}", "3 differs ${b}"].map(
      (place) => `${place} is now escaped`,
    ),
  );
});

test("Java and unknown tags stay, are listed, and stop the page at their line", async () => {
  const java = '<% if (user.isAdmin()) { /* it\'s "odd" */ %>';
  const host = await converted(
    `fine\n<c:catch>${java}secret<% } %></c:catch>\n<ui:icon\n a="1">\${1}</ui:icon>\n\${x -> x} <%= a + b %> <c:redirect url="/"/>`,
  );
  expect(host.findings).toEqual([
    "2 java scriptlet",
    "2 java scriptlet",
    "3 vendor tag <ui:icon>",
    "5 other expression ${x -> x}",
    "5 java Java expression",
    "5 other tag <c:redirect>",
  ]);
  expect(host.template).toContain(java.replace("*/", "*\\/"));
  expect(host.template).toContain('<ui:icon\n a="1">');
  await expect(host.render()).rejects.toMatchObject({ location: { file: "view.eta", line: 2 } });
  expect(await causeOf(host.render())).toMatch("This scriptlet is not ported yet.");
});

test.each([
  ["\n<c:if test='true'>", "2 other the whole file: <c:if> is not closed"],
  ["\n\n</c:if>", "3 other the whole file: </c:if> closes no open tag"],
  ["${a", "1 other the whole file: an expression has no closing }"],
  ['<%@ include file="lost.jspf" %>', "1 other include of the missing file /lost.jspf"],
])("a broken page is kept and reported: %j", async (page, finding) => {
  const host = await converted(page);
  expect(host.findings).toEqual([finding]);
  expect(await causeOf(host.render())).toMatch("is not ported yet");
});

test("pages are read in their encodings, and two of one name stay apart", async () => {
  const host = await converted(
    Buffer.from(
      '<%@ page contentType="text/html; charset=ISO-8859-15" %><meta charset="ISO-8859-15">\xa4\r\n<%@ include file="view.jspf" %>',
      "latin1",
    ),
    {
      "view.jspf": Buffer.from("\ufeffü${1}", "utf16le"),
    },
  );
  expect(await host.markup()).toBe('<meta charset="ISO-8859-15">€\nü1');
});

test("any page gives a template that compiles, with the same number of lines", async () => {
  const pieces = [
    ...[
      "<%",
      "%>",
      "<%--",
      "--%>",
      "<%=",
      "${",
      "}",
      "'",
      '"',
      "`",
      "\\",
      "\n",
      "*/",
      "/*",
      " a ",
      "<\\%",
      "-",
      "${'%>'}",
      "${a\n.b}",
    ],
    ...[
      "<c:out value='${a}'\n/>",
      "<c:set var='a'>",
      "</c:set>",
      "<c:if test='x\n'>",
      "</c:if>",
      "<ui:x>",
      "</ui:x>",
      "<p:param name='a'/>",
    ],
    ...[
      "<p:renderURL>",
      "</p:renderURL>",
      "<c:choose>\n<c:when test='${a}'>",
      "</c:when>\n</c:choose>",
      "<c:out value='${'/>",
    ],
  ];
  const sources = fc
    .sample(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), 400)
    .map((parts) => LIBRARIES + parts.join(""));
  const pages = await convertInPlace(tempFolder(Object.fromEntries(sources.map((text, i) => [`${i}.jsp`, text]))));
  const { Eta } = await import("eta");
  for (const { source, template } of pages) {
    new Eta({ useWith: true, debug: true }).compile(template);
    expect(template.split("\n").length).toBe(sources[parseInt(source)].split("\n").length);
  }
});

test("a Maven project with Spring is ported, with a report", async () => {
  const source = tempFolder({
    "src/main/webapp/WEB-INF/portlet.xml": descriptorOf({
      className: "org.springframework.web.portlet.DispatcherPortlet",
    }),
    "src/main/webapp/WEB-INF/P-portlet.xml": `<beans xmlns:p="urn:p" xmlns:x="urn:x"><import resource="classpath:context/*.xml"/>
      <x:component-scan base-package="shop"/><bean class="old.ListController" p:viewName="list"/></beans>`,
    "src/main/resources/context/shared.xml": `<beans xmlns:p="urn:p"><bean class="a.InternalResourceViewResolver" p:prefix="/WEB-INF/jsp/" p:suffix=".jsp"/>
      <bean class="a.ResourceBundleMessageSource"><property name="basenames"><list><value>texts</value></list></property></bean></beans>`,
    "src/main/resources/texts.properties": "a=b",
    "src/main/java/shop/Cart.java": "@Controller\nclass Cart {}",
    "src/main/java/shop/Item.java": "class Item {}",
    "src/main/webapp/WEB-INF/jsp/list.jsp": `${LIBRARIES}<s:message code="a"/>\n\${name}`,
    "src/main/webapp/WEB-INF/jsp/old.jsp": "\n<% int i; %>",
  });
  const folder = join(tempFolder(), "shop");
  const printed = await startPort(source, folder);
  expect(printed).toMatch(
    "Pages: 1 of 2 converted with nothing left to do, and 7 of 8 tags, expressions and scriptlets (87%).",
  );
  expect(printed).toMatch(
    /old\.jsp:2: scriptlet.*old\.ListController\s+shop\.Cart\s+Views:\s+\S+\*\.jsp\s+\/WEB-INF\/jsp\/list\.jsp\s+Message bundles:\s+texts\n/s,
  );
  const read = (path) => readFileSync(join(folder, path), "utf8");
  expect(read("WEB-INF/porting-report.txt")).toMatch("WEB-INF/jsp/list.jsp:2: ${name} is now escaped");
  expect(read("WEB-INF/jsp/list.eta")).toBe(
    '<% const { show, fmt } = jspPage(it, include); fmt.messageSource(["texts"]) %><%= fmt.springMessage("a") %>\n<%= show("name") %>',
  );
});
