import type { Log } from "../../observe/log.js";
import type { PortletContext, PortletFilter, PortletURLGenerationListener } from "../../portlet/index.js";
import type { ApplicationDefinition } from "../definitions.js";
import type { ApplicationDescriptor, ClassReference, Phase } from "../descriptor/model.js";
import type { SourceLocation } from "../errors.js";
import type { ContainerLimits } from "../limits.js";
import type { Location } from "../loading/location.js";
import type { PublicFiles } from "./files.js";
import type { OwnClasses } from "../loading/own-classes.js";
import type { Mistakes } from "./mistakes.js";

/** An application as its own portlets see it: without the means to start it, stop it or reach the other portlets. */
export interface RunningApplication {
  readonly location: Location;
  readonly definition: ApplicationDefinition;
  readonly descriptor: ApplicationDescriptor;
  readonly context: PortletContext;
  readonly files: PublicFiles;
  readonly limits: ContainerLimits;
  readonly log: Log;
  readonly mistakes: Mistakes;
  readonly classes: OwnClasses;
  readonly filters: ReadonlyMap<string, { filter: PortletFilter; phases: Phase[] }>;
  readonly listeners: readonly PortletURLGenerationListener[];
  create<T extends object>(reference: ClassReference, method?: string): T;
  report(error: unknown, message: string, fields?: object): SourceLocation | undefined;
}
