// Random expressions of the expression language, over the data of jasper/.
import fc from "fast-check";

const NUMBERS =
  "0 1 2 3 10 2.0 0.5 1e3 1.5e-4 12345678.5 seven price digits person.age map.half record['one'] '3' '2.5'";
const TEXTS = "'' 'a' 'true' 'l' 'World' word blank list[1] person.boss.name param.q";
const OTHERS = "true false yes null missing missing.deep list none map person.adult list[seven] map[missing]";
const OPERATORS = "+ - * / div % mod == eq != ne < lt > gt <= le >= ge && and || or +=";
const ON_TWO = "contains containsIgnoreCase startsWith endsWith indexOf substringAfter substringBefore";

const anyOf = (words) => fc.constantFrom(...words.split(" "));
const written = (write, ...parts) => fc.tuple(...parts).map((values) => write(...values));

const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  const text = fc.oneof(anyOf(TEXTS), anyOf("word null seven"));
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      { weight: 3, arbitrary: fc.oneof(anyOf(NUMBERS), anyOf(NUMBERS), anyOf(TEXTS), anyOf(OTHERS)) },
      { weight: 3, arbitrary: written((a, operator, b) => `(${a} ${operator} ${b})`, inner, anyOf(OPERATORS), inner) },
      { weight: 2, arbitrary: written((a, operator, b) => `${a} ${operator} ${b}`, inner, anyOf(OPERATORS), inner) },
      written((operator, a) => `${operator} ${a}`, anyOf("- ! not empty"), inner),
      written((a, b, c) => `(${a} ? (${b}) : (${c}))`, inner, inner, inner),
      fc.oneof(
        written((name, a, b) => `fn:${name}(${a}, ${b})`, anyOf(ON_TWO), text, text),
        written((name, a) => `fn:${name}(${a})`, anyOf("toUpperCase toLowerCase trim"), inner),
        written((a) => `fn:length(${a})`, fc.oneof(anyOf(TEXTS), anyOf("list map null"))),
        written((a, b, c) => `fn:substring(${a}, ${b}, ${c})`, text, anyOf("-1 0 2 20"), anyOf("-1 0 4 20")),
        written((a, b, c) => `fn:replace(${a}, ${b}, ${c})`, text, text, text),
        written((a, b) => `fn:join(fn:split(${a}, ${b}), '|')`, text, text),
      ),
    ),
  };
});

// Most expressions that mix all kinds fail, so as many again keep to numbers and to comparisons of them.
const { sound } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 3 },
    anyOf(`${NUMBERS} null missing`),
    written((a, operator, b) => `${a} ${operator} ${b}`, tie("number"), anyOf("+ - * / div % mod"), tie("number")),
    written((sign, a) => `${sign}(${a})`, anyOf(" -"), tie("number")),
  ),
  test: written((a, operator, b) => `${a} ${operator} ${b}`, tie("number"), anyOf("== ne < gt le >="), tie("number")),
  sound: fc.oneof(
    tie("number"),
    tie("test"),
    written((a, operator, b) => `${a} ${operator} ${b}`, tie("test"), anyOf("and or"), tie("test")),
    written(
      (a, operator, b) => `${a} ${operator} ${b}`,
      anyOf(TEXTS),
      anyOf("== != lt ge"),
      anyOf(`${TEXTS} ${OTHERS}`),
    ),
  ),
}));

export const expressions = (count) => [...new Set(fc.sample(fc.oneof(expression, sound), count * 3))].slice(0, count);
