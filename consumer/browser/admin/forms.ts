function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** A name for a producer from its WSDL's address: the application's path, or else the host. */
function suggestedName(wsdl: string): string {
  const url = URL.parse(wsdl.trim());
  const application = url?.pathname.split("/").slice(1, -1)[0];
  // A producer's name may be in any script, but it has no spaces.
  if (application && application !== "portlets") return decoded(application).replace(/[\s\p{C}]+/gu, "-");
  return url ? url.host.replace(/^www\./, "").replace(/[^\w.-]+/g, "-") : "";
}

/** Fills in the name until someone types their own. */
function suggestName(form: HTMLFormElement): void {
  const [wsdl, name] = ["wsdl", "name"].map((field) => form.querySelector<HTMLInputElement>(`[name=${field}]`)!);
  let suggested = "";
  wsdl!.addEventListener("input", () => {
    if (name!.value === suggested) name!.value = suggested = suggestedName(wsdl!.value);
  });
}

/** A form that waits for a producer shows that it is waiting, and a second click does not send it again. */
function guardAgainstRepeats(): void {
  addEventListener("submit", (event) => {
    const form = event.target as HTMLFormElement;
    if (event.defaultPrevented || form.method !== "post") return;
    if (form.ariaBusy) event.preventDefault();
    form.ariaBusy = "true";
    // The person may have stopped the request.
    setTimeout(() => (form.ariaBusy = null), 10_000);
  });
  addEventListener("pageshow", () => {
    for (const form of document.forms) form.ariaBusy = null;
  });
}

export function improveForms(): void {
  const registration = document.querySelector<HTMLFormElement>("form[data-register]");
  if (registration) suggestName(registration);
  guardAgainstRepeats();
}
