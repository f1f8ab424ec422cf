import { readdirSync, readFileSync } from "node:fs";
import { identifyRequest, readRequest, readResponse } from "../../src/protocol/codec.js";
import { parseEnvelope, writeEnvelope } from "../../src/protocol/soap/envelope.js";
import { describeWith, referencePath } from "../support/needs.js";

function read(file) {
  const xml = readFileSync(referencePath("messages", file), "utf8");
  const envelope = parseEnvelope(xml.includes(":Envelope") ? xml : writeEnvelope(1, xml));
  const { name } = envelope.payload;
  if (name === "Fault") return readResponse(1, "getMarkup", envelope);
  if (!name.endsWith("Response")) return readRequest(1, identifyRequest(envelope).operation, envelope);
  return readResponse(1, name.replace("Response", ""), envelope, (problem) => {
    throw problem;
  });
}

describeWith(["reference"], "the examples of the WSRP 1.0 Primer", () => {
  test("all read with no problem", () => {
    const files = readdirSync(referencePath("messages")).filter((file) => /^primer-(?!.*fault)/.test(file));
    expect(files.map(read)).toHaveLength(14);
  });

  test("they read in their 2.0 form", () => {
    expect(read("primer-04-register.xml").registrationData.registrationProperties[0]).toMatchObject({
      name: "dunsNum",
      lang: "en",
    });
    expect(
      read("primer-07-getServiceDescriptionResponse.xml").registrationPropertyDescription.propertyDescriptions[0].type,
    ).toBe("{http://www.w3.org/2001/XMLSchema}string");
    expect(read("primer-14-performBlockingInteraction.xml").runtimeContext.sessionParams).toEqual({
      sessionID: "sessionID_1",
    });
    expect(
      read("primer-15-performBlockingInteractionResponse.xml").updateResponse.navigationalContext.opaqueValue,
    ).toBe("symbol=PINC");
    expect(read("primer-20-getMarkupResponse.xml").markupContext).toMatchObject({
      requiresRewriting: true,
      itemString: expect.stringContaining("<form"),
    });
    expect(read("primer-22-getMarkupResponse.xml").markupContext).toMatchObject({
      useCachedItem: true,
      cacheControl: { expires: 180 },
    });
  });

  test("the fault is typed", () => {
    expect(() => read("primer-37-fault-InvalidRegistration.xml")).toThrow(
      expect.objectContaining({ fault: "InvalidRegistration" }),
    );
  });
});
