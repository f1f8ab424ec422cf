// Fetches a screen so that a part of it can take the place of what is shown.

const status = Object.assign(document.createElement("p"), { className: "visually-hidden", role: "status" });
document.body.append(status);

/** For a screen reader, which would not notice the new content by itself. */
export function announce(element: Element | null): void {
  status.textContent = element?.textContent ?? "";
}

export function valuesOf(form: HTMLFormElement): URLSearchParams {
  return new URLSearchParams(
    [...new FormData(form)].map(([name, value]) => [name, typeof value === "string" ? value : value.name]),
  );
}

export async function fetchScreen(url: string, init: RequestInit): Promise<Document> {
  return new DOMParser().parseFromString(await (await fetch(url, init)).text(), "text/html");
}
