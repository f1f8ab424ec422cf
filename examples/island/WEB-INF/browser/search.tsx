import { render, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import "./search.css";

interface Data {
  region: string;
  url: string;
}

function Search({ region, url }: Data): VNode {
  const [city, setCity] = useState("");
  const [found, setFound] = useState<{ name: string; time: string }[]>([]);
  const [failed, setFailed] = useState(false);

  useEffect(() => {
    const typing = new AbortController();
    // Nothing may be added to a portlet's URL, so the question goes in the body.
    fetch(url, { method: "POST", body: new URLSearchParams({ city }), signal: typing.signal })
      .then(async (reply) => {
        setFound((await reply.json()) as typeof found);
        setFailed(false);
      })
      .catch(() => setFailed(!typing.signal.aborted));
    return () => typing.abort();
  }, [city, url]);

  return (
    <div class="zone-search">
      <label class="portlet-form-field-label">
        A city in {region}{" "}
        <input class="portlet-form-input-field" value={city} onInput={(event) => setCity(event.currentTarget.value)} />
      </label>
      {failed && <p class="portlet-msg-error">The search failed.</p>}
      <ul aria-live="polite">
        {found.map(({ name, time }) => (
          <li key={name}>
            {name} <time>{time}</time>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Runs once for each window. What it returns runs when the window's markup leaves the page. */
export default function start(element: HTMLElement, data: Data): () => void {
  element.replaceChildren();
  render(<Search {...data} />, element);
  return () => render(null, element);
}
