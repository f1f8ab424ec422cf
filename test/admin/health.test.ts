import { fault, markup, scriptedProducer, UPSTREAM_TEXT } from "../support/scripted-producer.js";
import { administeredPortal, BASIC, BASIC_HEADER, makePage, register } from "./setup.js";

test("health shows errors, cache hits and a waterfall with the cause; the trace masks secrets", async () => {
  const producer = await scriptedProducer({
    handlers: {
      getMarkup({ portletContext }, call) {
        if (portletContext.portletHandle === "b") return fault()();
        call.setCookie("JSESSIONID=cookie-value");
        return markup("cached", { cacheControl: { expires: 600, userScope: "wsrp:perUser" } });
      },
    },
  });
  const { portal, admin } = await administeredPortal();
  await register(admin, producer, BASIC);
  await makePage(admin, "Home", ["a", "b"]);
  await (await admin.get("/admin/producers/hr/trace")).press("Trace for 10 min");
  expect((await admin.get("/pages/home")).text).toContain(UPSTREAM_TEXT);
  const waterfall = await admin.get("/admin/health/pages/home");
  expect(waterfall.text).toMatch(new RegExp(`From the cache.*Failed.*${UPSTREAM_TEXT}`));
  const health = await admin.get("/admin/health");
  expect(health.text).toMatch(/BreakerClosedError rate50%Cache hits(25|33\.3)%/);
  expect(health.html.match(/<i class="failed"/g)).toHaveLength(2);
  expect((await (await portal.as("designer")).get("/pages/home")).text).not.toContain(UPSTREAM_TEXT);

  const trace = await (await admin.get("/admin/producers/hr/trace")).press("Stop");
  expect(trace.text).toMatch(/Authorization: .*<w:getMarkup>/);
  for (const secret of [BASIC_HEADER.slice(6), "cookie-value", "registration-1"])
    expect(trace.html).not.toContain(secret);
  await trace.press("Clear");
  await admin.get("/pages/home");
  expect((await admin.get("/admin/producers/hr/trace")).text).toContain("The trace is off");
});
