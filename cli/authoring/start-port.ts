// `wsrp new --from`: a Java application without its Java, with a skeleton for each class and a template for each JSP.
import { existsSync } from "node:fs";
import { cp, mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, relative, resolve, sep } from "node:path";
import { readBundleFamily } from "../../src/container/application/bundles.js";
import { classesOf, type ApplicationDescriptor, type ClassRole } from "../../src/container/descriptor/model.js";
import { limitsOf } from "../../src/container/limits.js";
import { unpackArchive } from "../../src/container/loading/archive.js";
import { findClass, sourcePathOf } from "../../src/container/loading/class-files.js";
import { applicationNameOf } from "../../src/container/loading/location.js";
import { pathWithin } from "../../src/container/paths.js";
import { messageOf, UserError } from "../../src/user-error.js";
import { classSource, method, renderMethod } from "./class-source.js";
import { withApplication } from "./examine.js";
import { convertPages } from "./jsp/index.js";
import { withAssembled } from "./maven-project.js";
import { REPORT_FILE, reportOf, section, summaryOf } from "./port-report.js";
import { projectFiles } from "./project-files.js";
import { readSpring } from "./spring.js";
import { checkTarget, nextStep, writeNewFiles } from "./target-folder.js";

const JAVA_ONLY = /^(META-INF|WEB-INF\/lib)$|\.(class|jar|tld)$/i;
/** How a template names the bundle of a `fmt:bundle` or a `fmt:setBundle`. */
const NAMED_BUNDLE = /(?:bundle:|"localizationContext",) "([\w./-]+)"/g;

function portletMethods(className: string, application: ApplicationDescriptor): string[] {
  const portlets = application.portlets.filter(({ portletClass }) => portletClass.name === className);
  const modes = new Set(portlets.flatMap(({ supports }) => supports.flatMap((support) => support.modes)));
  const notice =
    'response.write(html`<p class="portlet-msg-info">The ${request.getPortletMode()} mode of ${this.getPortletName()} is not ported yet.</p>`);';
  const methods = [...modes].map((mode) => renderMethod(mode, notice));
  methods.push(
    method(
      "override async processAction(request: ActionRequest, response: ActionResponse): Promise<void>",
      "// Port the actions here.",
    ),
  );
  if (portlets.some(({ processingEvents }) => processingEvents.length)) {
    const signature = "override processEvent(request: EventRequest, response: EventResponse): void";
    methods.push(method(signature, "// Port the events here.", "response.setRenderParameters(request);"));
  }
  return methods;
}

function skeleton(className: string, role: ClassRole, application: ApplicationDescriptor): string {
  const name = sourcePathOf(className).replace(/^.*\/|\.\w+$/g, "");
  if (role === "portlet") return classSource(name, "extends GenericPortlet", portletMethods(className, application));
  if (role === "filter") {
    const signature =
      "async doFilter(request: PortletRequest, response: PortletResponse, chain: FilterChain): Promise<void>";
    return classSource(name, "implements PortletFilter", [
      method(
        signature,
        "// Port the filter here: as it is, it lets everything through.",
        "await chain.doFilter(request, response);",
      ),
    ]);
  }
  if (role === "validator") {
    return classSource(name, "implements PreferencesValidator", [
      method(
        "validate(preferences: PortletPreferences): void",
        "// Port the checks here: as it is, it accepts everything.",
      ),
    ]);
  }
  const methods = ["Action", "Render"].map((kind) =>
    method(`filter${kind}URL(url: PortletURL): void`, "// Port the listener here."),
  );
  return classSource(name, "implements PortletURLGenerationListener", methods);
}

/** Builds often put an application's own classes, and so its bundles, into a jar. */
async function takeBundlesFromJars(root: string, target: string, bundles: string[]): Promise<string[]> {
  const limits = limitsOf();
  const has = (folder: string, bundle: string): boolean =>
    readBundleFamily(folder, bundle, limits.descriptorBytes).size > 0;
  const missing = (): string[] => [...new Set(bundles)].filter((bundle) => !has(target, bundle));
  const libraries = join(root, "WEB-INF", "lib");
  const notes: string[] = [];
  for (const jar of existsSync(libraries) ? await readdir(libraries) : []) {
    if (!jar.endsWith(".jar") || missing().length === 0) continue;
    const unpacked = await mkdtemp(join(tmpdir(), "wsrp-jar-"));
    try {
      const classes = join(unpacked, "WEB-INF", "classes");
      await unpackArchive(join(libraries, jar), classes, limits);
      if (!missing().some((bundle) => has(unpacked, bundle))) continue;
      const files = (await readdir(classes, { recursive: true })).filter(
        (file) => file.endsWith(".properties") && !file.startsWith("META-INF"),
      );
      for (const file of files)
        await cp(join(classes, file), join(target, "WEB-INF", "classes", file), { force: false });
    } catch (error) {
      notes.push(`WEB-INF/lib/${jar} was not searched for bundles: ${messageOf(error)}`);
    } finally {
      await rm(unpacked, { recursive: true, force: true });
    }
  }
  return [
    ...notes,
    ...missing().map(
      (bundle) => `The bundle ${bundle} has no .properties file; it may be a class, to be written out as one.`,
    ),
  ];
}

async function filesIn(root: string): Promise<string[]> {
  const entries = await readdir(root, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return paths.map((path) => relative(root, path).replaceAll(sep, "/")).sort();
}

/** Returns the lines of the summary. */
async function port(
  root: string,
  descriptor: ApplicationDescriptor,
  javaFiles: string[],
  folder: string,
): Promise<string[]> {
  const classes = classesOf(descriptor).filter((reference) => !findClass(root, reference));
  const outside = classes.find(({ name }) => !pathWithin(root, sourcePathOf(name)));
  if (outside) throw new UserError(`${outside.where}: the class ${outside.name} is outside the application`);
  const skeletons = classes.map(({ name, role }) => [sourcePathOf(name), skeleton(name, role, descriptor)] as const);
  const files = await filesIn(root);
  const spring = await readSpring(root, files, descriptor, javaFiles);
  const { pages, problems } = await convertPages(root, files, spring.messageSource);
  const summary = summaryOf(pages, spring.portlets);

  await cp(root, folder, {
    recursive: true,
    filter: (path) => !JAVA_ONLY.test(relative(root, path).replaceAll(sep, "/")),
  });
  const added = [
    ...skeletons,
    ...pages.map(({ target, template }) => [target, template] as const),
    ...Object.entries(
      projectFiles(folder, descriptor.portlets.find(({ portletClass }) => !findClass(root, portletClass))?.name),
    ),
    ...(summary.length ? [[REPORT_FILE, reportOf(pages, spring.portlets)] as const] : []),
  ];
  await writeNewFiles(folder, Object.fromEntries(added.filter(([path]) => !existsSync(join(folder, path)))));
  const bundles = [
    ...[descriptor, ...descriptor.portlets].flatMap(({ resourceBundle }) => resourceBundle ?? []),
    ...(spring.messageSource?.basenames ?? []),
    ...(descriptor.contextParameters.get("javax.servlet.jsp.jstl.fmt.localizationContext")?.split(",") ?? []),
    ...pages.flatMap(({ template }) => [...template.matchAll(NAMED_BUNDLE)].map((match) => match[1]!)),
  ];
  return [
    ...section("Classes to port:", [...new Set(skeletons.map(([path]) => path))]),
    ...summary,
    ...spring.problems,
    ...problems,
    ...(await takeBundlesFromJars(root, folder, bundles)),
  ];
}

/** Returns what to tell the author. */
export async function startPort(source: string, given?: string): Promise<string> {
  const name = applicationNameOf(source);
  // A source tree in the working folder has taken its own name.
  const folder = given ?? (resolve(name) === resolve(source) ? `${name}-ported` : name);
  checkTarget(folder);
  const lines = await withAssembled(source, (path, javaFiles) =>
    withApplication(path, { label: source }, ({ descriptor }, { root }) => port(root, descriptor, javaFiles, folder)),
  );
  return [
    `Made ${folder} from ${source}, with its descriptors, bundles and static files.`,
    ...lines,
    nextStep(folder),
  ].join("\n");
}
