// The Java expressions that have one certain meaning here: calls on the portlet API, constants, and joined strings.
import { PortletMode, WindowState } from "../../../src/portlet/index.js";
import { quote, textCode, tight, trusted, type Code } from "./code.js";
import { Unconvertible } from "./nodes.js";

const TOKEN = /\s*("(?:\\.|[^"\\])*"|[\w$]+|\S)/g;

/** For each kind of object, its methods that behave as Java's do, and the kind that each gives. */
const METHODS: Record<string, Record<string, string>> = {
  request: {
    getParameter: "text",
    getAttribute: "any",
    getContextPath: "text",
    getRemoteUser: "text",
    getAuthType: "text",
    getScheme: "text",
    getServerName: "text",
    getServerPort: "number",
    getPortletMode: "any",
    getWindowState: "any",
    getWindowID: "text",
    getProperty: "text",
    getPreferences: "preferences",
    getPortletSession: "session",
    isSecure: "boolean",
    isUserInRole: "boolean",
  },
  response: {
    getNamespace: "markup",
    encodeURL: "url",
    createRenderURL: "url",
    createActionURL: "url",
    createResourceURL: "url",
  },
  config: { getPortletName: "text", getInitParameter: "text" },
  preferences: { getValue: "text" },
  session: { getAttribute: "any", getId: "text" },
};
const OBJECTS: Record<string, [path: string, kind: string]> = {
  request: ["pageContext.request", "request"],
  renderRequest: ["renderRequest", "request"],
  resourceRequest: ["resourceRequest", "request"],
  response: ["pageContext.response", "response"],
  renderResponse: ["renderResponse", "response"],
  resourceResponse: ["resourceResponse", "response"],
  portletConfig: ["portletConfig", "config"],
  portletPreferences: ["portletPreferences", "preferences"],
  portletSession: ["portletSession", "session"],
};
const CONSTANTS: Record<string, Record<string, string>> = {
  PortletMode,
  WindowState,
  Boolean: { TRUE: "true", FALSE: "false" },
};

const own = <T>(table: Record<string, T> | undefined, key: string): T | undefined =>
  table && Object.hasOwn(table, key) ? table[key] : undefined;

/** Java writes a missing value as the word. */
export const orNull = (code: Code): Code =>
  code.literal !== undefined || (code.type && code.type !== "text")
    ? code
    : { js: `${tight(code)} ?? "null"`, loose: true };

/** `variables` are those that tags have declared, which Java code sees under the same names. */
export function translateJava(source: string, variables: ReadonlySet<string>): Code {
  const tokens = [
    ...source
      .replaceAll("javax.portlet.PortletMode", "PortletMode")
      .replaceAll("javax.portlet.WindowState", "WindowState")
      .matchAll(TOKEN),
  ].map((match) => match[1]!);
  const fail = (): never => {
    throw new Unconvertible("Java expression");
  };
  const accept = (token: string): boolean => tokens[0] === token && !!tokens.shift();
  const expect = (token: string): boolean => accept(token) || fail();

  function start(): [Code, string] {
    const token = tokens.shift() ?? "";
    if (token === "(") {
      const inner = conditional();
      expect(")");
      return [inner, inner.type ?? "any"];
    }
    if (/^"(\\["\\nt]|[^\\\p{Cc}])*"$/u.test(token)) return [textCode(JSON.parse(token) as string), "text"];
    if (/^(0|[1-9]\d{0,8})$/.test(token)) return [{ js: token, type: "number" }, "number"];
    if (token === "true" || token === "false") return [{ js: token, type: "boolean" }, "boolean"];
    if (own(CONSTANTS, token) && accept(".")) {
      const value = own(CONSTANTS[token], tokens.shift() ?? "") ?? fail();
      return [
        token === "Boolean" && tokens[1] !== "toString" ? { js: value, type: "boolean" } : textCode(value),
        "any",
      ];
    }
    const [path, kind] = variables.has(token) ? [token, "bean"] : (own(OBJECTS, token) ?? fail());
    return [{ js: `$(${quote(path)})`, path }, kind];
  }

  function chain(): Code {
    let [code, kind] = start();
    while (accept(".")) {
      const name = tokens.shift() ?? "";
      const values: Code[] = [];
      for (expect("("); !accept(")"); values.push(conditional())) if (values.length) expect(",");
      if (name === "toString" && values.length === 0) continue;
      if (kind === "bean" && /^(get|is)[A-Z]/.test(name) && values.length === 0) {
        code = { js: `el.call(${code.js}, ${quote(name)})` };
        continue;
      }
      // Of the servlet's session, only the id is sure to be the portlet's too.
      if (kind === "request" && name === "getSession" && tokens[1] === "getId") {
        [code, kind] = [{ js: `${code.js}.getPortletSession()` }, "session"];
        continue;
      }
      kind = own(own(METHODS, kind), name) ?? fail();
      const js = `${code.js}.${name}(${values.map((value) => (value.literal === undefined ? `el.text(${value.js})` : value.js)).join(", ")})`;
      if (kind === "url")
        code = { js: name === "encodeURL" ? `page.encodeURL(${values[0]?.js})` : `raw(String(${js}))`, type: "markup" };
      else if (name === "getNamespace") code = { js: "page.namespace", type: "markup" };
      else code = { js, type: ["text", "number", "boolean"].includes(kind) ? (kind as Code["type"]) : undefined };
      if (name === "getContextPath") code.path = "renderRequest.contextPath";
    }
    return code;
  }

  function sum(): Code {
    const parts = [chain()];
    while (accept("+")) parts.push(chain());
    if (parts.length === 1) return parts[0]!;
    // Without a string among the first two, it might be an addition.
    if (!parts.slice(0, 2).some(({ type }) => type === "text" || type === "markup")) fail();
    return { js: `el.text(${parts.map((part) => orNull(part).js).join(", ")})`, type: "text" };
  }

  function conditional(): Code {
    const condition = sum();
    if (!accept("?")) return condition;
    const yes = conditional();
    expect(":");
    return { js: `${tight(condition)} ? ${trusted(yes).js} : ${trusted(conditional()).js}`, loose: true };
  }

  const code = conditional();
  return tokens.length ? fail() : code;
}
