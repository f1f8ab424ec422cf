import { describeWith } from "../../support/needs.js";
import { compileAxisClient } from "./axis.js";
import { COMPILING_MS, JOURNEY, printedWsdl } from "./journey.js";

describeWith(["axis"], "Axis 1.4", () => {
  test(
    "a client generated from the printed URL goes through the journey in both versions",
    async () => {
      const run = await compileAxisClient(await printedWsdl(), "Journey.java", "AxisV1.java", "AxisV2.java");
      for (const main of ["AxisV1", "AxisV2"]) expect(await run(main)).toEqual(JOURNEY);
    },
    COMPILING_MS,
  );
});
