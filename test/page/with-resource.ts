import { anchor, linksOf, setUp } from "./page-host.js";

/** A page whose one link is the resource that `parameters(producer)` describes. */
export async function withResource(parameters, { getResource, ...options } = {}) {
  const all = await setUp({ handlers: { getResource }, ...options });
  all.producer.handlers.getMarkup = (_, call) => {
    call.setCookie("JSESSIONID=theirs; Path=/");
    return anchor("resource", parameters(all.producer));
  };
  const [url] = linksOf((await all.visitor.view("/page/a.nNav")).a);
  return { ...all, url, get: (init, query = "") => all.visitor.request(url + query, init) };
}

export const textOf = async (response) => `${response.status} ${await response.text()}`;
