// Damages valid input, repeatably.

/** Mulberry32: a whole number below `limit` at each call. */
export function seededRandom(seed) {
  return (limit) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) % limit;
  };
}

const AWKWARD = [
  "\0",
  "\r",
  "\n",
  " ",
  "\ufeff",
  "😀",
  "%",
  "%ff",
  "%u",
  "\\",
  "\\x",
  "&",
  "&#0;",
  "&#xd800;",
  "<",
  ">",
  '"',
  "'",
  ":",
  "/",
  ".",
  "=",
  "-1",
  "1e999",
  "9".repeat(30),
  "__proto__",
  "constructor",
  "toString",
];
const MOST_BYTES = 200_000;

/** `words` are pieces of the format, which reach further into a parser than random bytes do. */
export function mutate(original, words, random) {
  let bytes = original;
  const word = () => Buffer.from(random(2) ? words[random(words.length)] : AWKWARD[random(AWKWARD.length)]);
  const splice = (start, end, ...pieces) => Buffer.concat([bytes.subarray(0, start), ...pieces, bytes.subarray(end)]);
  const matchOf = (pattern) => {
    const matches = [...bytes.toString("latin1", 0, 20_000).matchAll(pattern)];
    const match = matches[random(matches.length || 1)];
    return match ? [match.index, match.index + match[0].length] : [0, 0];
  };
  for (let count = 1 + random(3); count > 0; count--) {
    const start = random(bytes.length + 1);
    const end = Math.min(bytes.length, start + random(40));
    const repeated = (piece) => Array(2 + random(random(10) ? 5 : 3000)).fill(piece);
    const changes = [
      () => splice(start, start + 1, Buffer.from([random(256)])),
      () => splice(start, end),
      () => splice(start, start, word()),
      () => splice(start, start, ...repeated(word())),
      () => splice(start, start, ...repeated(bytes.subarray(start, end))),
      () => bytes.subarray(0, start),
      // These keep XML well-formed, so that what lies behind the XML parser is reached.
      () => splice(...matchOf(/(?<=>)[^<>]*(?=<\/)|(?<==")[^"]*(?=")/g), ...(random(4) ? [word()] : repeated(word()))),
      () => splice(...matchOf(/(?<=>)[^<>]*(?=<\/)|(?<==")[^"]*(?=")/g)),
      () => splice(...matchOf(/<([\w:-]+)[^<>]*>[^<>]*<\/\1>| [\w:]+="[^"]*"/g)),
    ];
    bytes = changes[random(changes.length)]().subarray(0, MOST_BYTES);
  }
  return bytes;
}
