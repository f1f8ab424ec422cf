import fc from "fast-check";
import { schemaProblems } from "../../consumer/rules/schema.js";
import { writeResponse } from "../../src/protocol/codec.js";
import { operationsOf } from "../../src/protocol/operations.js";
import { parseEnvelope } from "../../src/protocol/soap/envelope.js";
import { arbitrary } from "../protocol/arbitrary.js";
import { describeWith } from "../support/needs.js";
import { schemaErrors } from "../support/oasis.js";
import { markup, portletDescription } from "../support/scripted-producer.js";

const problemsOf = (version, operation, xml) => schemaProblems(version, operation, parseEnvelope(xml).payload);

const RESPONSES = {
  getMarkup: markup(
    "x",
    { cacheControl: { expires: 5, userScope: "wsrp:forAll" } },
    { sessionContext: { sessionID: "s", expires: 5 } },
  ),
  getServiceDescription: {
    requiresRegistration: true,
    requiresInitCookie: "perUser",
    offeredPortlets: [portletDescription({ portletHandle: "a", modes: ["m"], windowStates: ["w"] })],
  },
};

const LEAF = /<(\w+:\w+)>([^<]*)<\/\1>/g;
const DAMAGE = [
  [LEAF, () => ""],
  [LEAF, (leaf) => leaf + leaf],
  [LEAF, (_, name) => `<${name}>?</${name}>`],
  [LEAF, (_, name) => `<${name}/>`],
  [LEAF, (_, name) => `<${name} xsi:nil="true"/>`],
  [LEAF, (_, name, text) => `<${name} extra="1">${text}</${name}>`],
  [LEAF, (leaf) => `${leaf}<stray xmlns="urn:vendor"/>`],
  [LEAF, (leaf, name) => leaf.replaceAll(name, name.split(":")[1])],
  [/(<(\w+:\w+)>[^<]*<\/\2>)(<(\w+:\w+)>[^<]*<\/\4>)/g, (_, first, _name, second) => second + first],
  [/ xml:lang="en"/g, () => ' lang="en"'],
  [/ xml:lang="en"/g, () => ' xml:lang="en_US"'],
];

test("no valid response has a problem", () => {
  for (const [operation, { response }] of operationsOf(2)) {
    const check = (value) => void expect(problemsOf(2, operation, writeResponse(2, operation, value))).toEqual([]);
    fc.assert(fc.property(arbitrary(response), check), { numRuns: 5 });
  }
});

describe.each([1, 2])("in WSRP %i.0", (version) => {
  describeWith(["reference"], "a damaged response", () => {
    test("has a problem just when libxml2 finds one by the OASIS schema", async () => {
      const cases = Object.entries(RESPONSES).flatMap(([operation, value]) => {
        const xml = writeResponse(version, operation, value);
        return DAMAGE.flatMap(([pattern, damage]) =>
          [...xml.matchAll(pattern)].map((match, i) => {
            const text = xml.slice(0, match.index) + damage(...match) + xml.slice(match.index + match[0].length);
            return { operation, text, id: `${operation} ${DAMAGE.findIndex((entry) => entry[1] === damage)} ${i}` };
          }),
        );
      });
      const errors = (
        await schemaErrors(
          cases.map(({ id, text }) => `<!--${id}-->${text}`),
          undefined,
          Infinity,
        )
      ).join();
      const ours = cases.filter(({ operation, text }) => problemsOf(version, operation, text).length);
      expect(ours.map(({ id }) => id)).toEqual(
        cases.map(({ id }) => id).filter((id) => errors.includes(`<!--${id}-->`)),
      );
      expect(ours.length).toBeGreaterThan(50);
    });
  });
});
