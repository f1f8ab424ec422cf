import fc from "fast-check";
import { maskXml } from "../../consumer/client/remote/masking.js";
import { noMetrics } from "../../src/observe/metrics.js";
import { escapeText } from "../../src/protocol/xml/escape.js";
import { fault, inTurn, markup, scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { actionRequest, rejection, remote, visitor } from "./setup.js";

test("statistics cover the last calls, and every call is timed for the metrics", async () => {
  const timed = [];
  const metrics = {
    ...noMetrics,
    timing:
      () =>
      (_, ...labels) =>
        timed.push(labels),
  };
  const producer = await scriptedProducer({
    handlers: {
      getMarkup: inTurn(
        () => "1",
        () => "2",
        () => "3",
        fault(),
      ),
    },
  });
  const portal = remote(producer, { limits: { recentCalls: 4 } }, { metrics });
  expect(portal.statistics()).toMatchObject({ totalCalls: 0, errorRate: 0, medianMs: 0 });
  for (let i = 0; i < 4; i++)
    await visitor(portal)
      .render()
      .catch(() => {});
  const { recent, errorRate, totalCalls, medianMs, maxMs } = portal.statistics();
  expect([recent.map((call) => call.outcome), errorRate, totalCalls]).toEqual([["ok", "ok", "ok", "fault"], 0.25, 7]);
  expect(medianMs > 0 && medianMs <= maxMs).toBe(true);
  expect(timed.at(-1)).toEqual(["test", "getMarkup", "fault"]);
});

test.each([1, 2])("the trace of WSRP %i.0 shows the messages and none of their secrets", async (version) => {
  const producer = await scriptedProducer({
    versions: [version],
    handlers: {
      register: () => ({ registrationHandle: "SECRET-handle", registrationState: Buffer.from("state") }),
      getMarkup(_, call) {
        call.setCookie("id=SECRET-cookie; Path=/");
        call.response.setHeader("x-gateway-token", "SECRET-header");
        return markup("visible markup", {}, { sessionContext: { sessionID: "SECRET-session", expires: 60 } });
      },
      performBlockingInteraction: fault("OperationFailed", "bad login SECRET-basic for SECRET-handle"),
    },
  });
  const portal = remote(producer, {
    basic: { username: "portal", password: "SECRET-basic" },
    wsSecurity: { username: "portal", password: "SECRET-token" },
    registration: { properties: { licence: "SECRET-property" } },
  });
  portal.trace.start(600);
  const user = visitor(portal);
  await user.render();
  const form = [
    { name: "newPassword", value: "SECRET-field" },
    { name: "city", value: "visible field" },
  ];
  await rejection(
    portal.performBlockingInteraction(actionRequest("a", form), { conversation: user.conversation, portlet: "a" }),
  );
  const text = JSON.stringify(portal.trace.entries);
  for (const shown of ["visible markup", "visible field", "id=***; Path=/", "bad login ***"])
    expect(text).toContain(shown);
  for (const hidden of ["SECRET", btoa("portal:SECRET-basic"), btoa("state")]) expect(text).not.toContain(hidden);
});

test("the trace is off at first, is bounded, and stops by itself", async () => {
  const producer = await scriptedProducer({ handlers: { getMarkup: () => "x".repeat(5000) } });
  const portal = remote(producer, { limits: { traceEntries: 2, traceCharacters: 1000, traceSeconds: 1000 } });
  const user = visitor(portal);
  await user.render();
  expect(portal.trace.entries).toEqual([]);
  portal.trace.start(1e6);
  expect(portal.trace.until).toBeLessThanOrEqual(Date.now() + 1_000_000);
  for (let i = 0; i < 3; i++) await user.render();
  expect(portal.trace.entries.map(({ reply }) => [reply.body.length, reply.truncated])).toEqual([
    [1000, true],
    [1000, true],
  ]);
  portal.trace.start(0.01);
  await eventually(() => expect(portal.trace.until).toBeUndefined());
});

test("whatever a secret element holds is masked, wherever the message is cut", () => {
  const filler = fc.array(fc.constantFrom("</w:formParameters>", "]]>", "<![CDATA[", "x".repeat(200), "&"), {
    maxLength: 4,
  });
  fc.assert(
    fc.property(filler, fc.nat(1200), (parts, cut) => {
      const xml = `<w:formParameters name="password"><w:value>${escapeText(`${parts.join("")}SECRET`)}</w:value></w:formParameters><w:mode>shown</w:mode>`;
      expect(maskXml(xml.slice(0, cut), [])).not.toContain("SEC");
      expect(maskXml(xml, [])).toBe('<w:formParameters name="password">***</w:formParameters><w:mode>shown</w:mode>');
    }),
  );
});
