// The files of a new application.
import { TEMPLATE_PORTLET } from "../../src/container/descriptor/model.js";
import { escapeHtml } from "../../src/text/html.js";
import { classSource, isStandardMode, method, renderMethod } from "./class-source.js";
import { projectFiles, TEST_STEP } from "./project-files.js";
import { toClassName, type Plan } from "./questions.js";
import { nextStep, writeNewFiles } from "./target-folder.js";

const EDITING_MODES = ["edit", "edit_defaults", "config"];

const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const leaf = (name: string, text: string): string => `<${name}>${escapeHtml(text)}</${name}>`;
const branch = (name: string, ...lines: string[]): string[] =>
  lines.length ? [`<${name}>`, ...indent(lines), `</${name}>`] : [];
const pair = (name: string, key: string, value: string): string[] =>
  branch(name, leaf("name", key), leaf("value", value));

function descriptor({ name, title, modes, preferences, templates }: Plan): string {
  const portlet = branch(
    "portlet",
    leaf("portlet-name", name),
    leaf("portlet-class", templates ? TEMPLATE_PORTLET : toClassName(name)),
    ...(templates
      ? modes.flatMap((mode) => pair("init-param", `${mode}-template`, `/WEB-INF/templates/${mode}.eta`))
      : []),
    ...branch("supports", leaf("mime-type", "text/html"), ...modes.map((mode) => leaf("portlet-mode", mode))),
    ...branch("portlet-info", leaf("title", title)),
    ...branch("portlet-preferences", ...[...preferences].flatMap(([key, value]) => pair("preference", key, value))),
  );
  const custom = modes.filter((mode) => !isStandardMode(mode));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" version="2.0">',
    ...indent([...portlet, ...custom.flatMap((mode) => branch("custom-portlet-mode", leaf("portlet-mode", mode)))]),
    "</portlet-app>\n",
  ].join("\n");
}

/** The markup of one mode. `value` spells an expression in the language of the file. */
function markup(plan: Plan, mode: string, value: (expression: string) => string): string[] {
  const keys = [...plan.preferences.keys()];
  const stored = (key: string): string => value(`request.preferences.getValue("${key}", "")`);
  if (mode === "view") {
    return [
      `<p class="portlet-font">Hello from ${plan.name}.</p>`,
      ...keys.map((key) => `<p class="portlet-font-dim">${key}: ${stored(key)}</p>`),
    ];
  }
  if (!EDITING_MODES.includes(mode) || keys.length === 0)
    return [`<p class="portlet-font">This is the ${mode} mode.</p>`];
  const fields = keys.flatMap((key) =>
    branch(
      "p",
      `<label class="portlet-form-field-label">${key}`,
      `  <input class="portlet-form-input-field" name="${key}" value="${stored(key)}">`,
      "</label>",
    ),
  );
  const buttons = ["OK", "Apply", "Cancel"].map(
    (label) => `<button class="portlet-form-button" name="${label.toLowerCase()}">${label}</button>`,
  );
  return [
    `<form method="post" action="${value("response.createActionURL()")}">`,
    ...indent([...fields, ...buttons]),
    "</form>",
  ];
}

function portletClass(plan: Plan): string {
  const methods = plan.modes.map((mode) =>
    renderMethod(mode, "response.write(html`", ...indent(markup(plan, mode, (code) => `\${${code}}`)), "`);"),
  );
  if (plan.preferences.size && plan.modes.some((mode) => EDITING_MODES.includes(mode))) {
    const changes = [...plan.preferences.keys()].map(
      (key) => `request.preferences.setValue("${key}", request.getParameter("${key}"));`,
    );
    methods.push(
      method(
        "override async processAction(request: ActionRequest, response: ActionResponse): Promise<void>",
        'if (request.getParameter("cancel") === null) {',
        ...indent([...changes, "await request.preferences.store();"]),
        "}",
        'if (request.getParameter("apply") === null) response.setPortletMode("view");',
      ),
    );
  }
  return classSource(plan.name, "extends GenericPortlet", methods);
}

/** Returns what to tell the author. */
export async function createApplication(plan: Plan): Promise<string> {
  const template = (mode: string): [string, string] => [
    `WEB-INF/templates/${mode}.eta`,
    `${markup(plan, mode, (code) => `<%= ${code} %>`).join("\n")}\n`,
  ];
  const files: Record<string, string> = {
    "WEB-INF/portlet.xml": descriptor(plan),
    ...(plan.templates
      ? Object.fromEntries(plan.modes.map(template))
      : { [`WEB-INF/classes/${toClassName(plan.name)}.ts`]: portletClass(plan) }),
    ...projectFiles(plan.folder, plan.name, !plan.templates),
  };
  await writeNewFiles(plan.folder, files);
  return [`Made ${plan.folder}:`, ...indent(Object.keys(files)), nextStep(plan.folder), TEST_STEP].join("\n");
}
