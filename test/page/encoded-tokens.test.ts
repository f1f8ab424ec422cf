import { linksOf, setUp, token } from "./page-host.js";

test("a percent-encoded token becomes the same URL as a plain one, absolute and encoded as often", async () => {
  const tokens = [
    token("render", { navigationalState: "a b", fragmentID: "x y" }),
    token("blockingAction", { interactionState: "go" }),
    token("resource", { resourceID: "a b.txt" }),
  ];
  const once = (url) => `/login?back=${encodeURIComponent(url)}&z`;
  const forms = [(url) => url, encodeURIComponent, once, (url) => once(once(url))];
  const html = forms.flatMap((form) => tokens.map((it) => `<a href="${form(it)}"></a>`)).join("");
  const { visitor, host } = await setUp({ handlers: { getMarkup: () => html } });
  const links = linksOf((await visitor.view()).a);
  const plain = links.slice(0, 3);
  expect(plain).toEqual(Array(3).fill(expect.stringMatching(/^\/page\//)));
  expect(links.slice(3)).toEqual([
    ...plain,
    ...plain.map((url) => once(host.url + url)),
    ...plain.map((url) => once(once(host.url + url))),
  ]);
});
