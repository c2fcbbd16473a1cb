// Holds the steps for real grammars against the generator's own results. This calls the WebAssembly directly.

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { initSync, lesson, parts } from "../generated/lexgen.js";
import type { Lesson, Part } from "../src/protocol";

test("in each mode of the example grammars, the rounds end in the minimal DFA", () => {
  initSync({ module: readFileSync("generated/lexgen_bg.wasm") });
  const files = readdirSync("../examples/grammars").filter((name) => name.endsWith(".lexgen"));
  let checked = 0;
  for (const file of files) {
    const text = readFileSync(`../examples/grammars/${file}`, "utf8").replaceAll("\r", "");
    for (const { mode } of JSON.parse(parts(text)) as Part[]) {
      const { conversion }: Lesson = JSON.parse(
        lesson(JSON.stringify({ kind: "grammar", text, mode }), "é1 x"),
      ).value;
      const groups = conversion?.rounds?.at(-1)?.groups;
      if (!groups) continue;
      const merged = groups.map((group) => [
        ...new Set(group.map((state) => conversion.mergedInto[state] ?? "dead")),
      ]);
      expect(merged.flat().length, `${file} ${mode}`).toBe(groups.length);
      expect(new Set(merged.flat()).size, `${file} ${mode}`).toBe(groups.length);
      const found = conversion.subsets?.filter((step) => step.isNew).map((step) => step.to);
      expect(found, `${file} ${mode}`).toEqual([...Array(conversion.dfa.size).keys()]);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(files.length);
});
