// What a visitor can send to a portal.
import { atOnce, request } from "./portal.js";
import { fill, MB, type Input } from "./server.js";

const [FORM_LIMIT, HEADER_LIMIT] = [31 * MB, 59_000];

const urlEncoded = (body: string): Promise<string> =>
  request("action 2", { "content-type": "application/x-www-form-urlencoded" }, body);
const multipart = (disposition: string, data: string): Promise<string> =>
  request(
    "action 2",
    { "content-type": "multipart/form-data; boundary=b" },
    `--b\r\nContent-Disposition: form-data; name="a"${disposition}\r\n\r\n${data}\r\n--b--\r\n`,
  );
const LINE = `${"a".repeat(60)}\r\n`;

const FORMS: Record<string, Input["send"]> = {
  "%D0%B0": (n) => urlEncoded(`a=${fill("%D0%B0", n)}`),
  "+": (n) => urlEncoded(`a=${fill("+", n)}`),
  "lines of text": (n) => multipart("", fill(LINE, n)),
  "line ends": (n) => multipart("", fill("\r", n)),
  "a long name": (n) => urlEncoded(`${fill("%22", n)}=a`),
  "many fields": (n) => urlEncoded(fill(`a=${"b".repeat(3300)}&`, n)),
  "an upload": (n) => multipart('; filename="a"', fill("a", n)),
  "an upload of near boundaries": (n) => multipart('; filename="a"', fill("\r\n--c", n)),
  "ten uploads at once": (n) => atOnce(10, () => multipart('; filename="a"', fill("a", n))),
};

const URLS: Record<string, Input["send"]> = {
  "one window's state": (n) => request(`/pages/twenty/w0.n${fill("a", n)}`),
  segments: (n) => request(`/pages/twenty${fill("/w1.smaximized", n)}`),
  "public values": (n) => request(`/pages/twenty/@p.ka${fill(".va", n)}`),
  "a query": (n) => request(`/pages/twenty?${fill("wsrp-a=%41&", n)}`),
  "Accept-Language": (n) => request("/pages/twenty", { "accept-language": fill("de-CH;q=0.5, ", n) }),
  "User-Agent": (n) => request("/pages/twenty", { "user-agent": fill("Android ", n) }),
  Cookie: (n) => request("/pages/twenty", { cookie: `a${fill(" ", n)}a` }),
  Range: (n) => request("resource 2", { range: `bytes=${fill("0-1,", n)}` }),
};

export const visitInputs: Input[] = [
  ...Object.entries(FORMS).map(([name, send]) => ({ name: `form: ${name}`, limit: FORM_LIMIT, send })),
  ...Object.entries(URLS).map(([name, send]) => ({ name: `URL or header: ${name}`, limit: HEADER_LIMIT, send })),
];
