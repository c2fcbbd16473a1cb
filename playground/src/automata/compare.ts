// Says whether two automata have the same language, and shows where a word tells them apart.

import { problemItem } from "../controls";
import { button, fill, h } from "../dom";
import type { Answer, Lesson } from "../protocol";
import { core } from "../work";
import { Picture } from "./picture";
import { firstSource, type SecondPanel, secondSource } from "./source";
import { showDfa } from "./stages";
import { type Context, includes, legend, type View, wordOf } from "./view";

export function compareView({ store, smallerParts }: Context, second: SecondPanel): View {
  const outcome = h("div", { class: "panel outcome", role: "status" });
  const pictures = [
    new Picture("First minimal DFA", smallerParts),
    new Picture("Second minimal DFA"),
  ] as const;
  const legends = pictures.map((picture) =>
    picture.element.appendChild(legend({ lit: "where the word ends" })),
  );
  return {
    element: h("div", { class: "view compare" }, outcome, ...pictures.map((picture) => picture.element)),
    draw(_, state) {
      const sources = [firstSource(state), secondSource(state)] as const;
      for (const picture of pictures) core.forget(picture);
      core.call(outcome, "compare", [...sources], (answer) => {
        second.report(answer);
        const difference = answer.value?.difference;
        for (const it of legends) it.hidden = !difference;
        if (!answer.value) {
          fill(outcome, ...answer.problems.slice(0, 1).map((problem) => problemItem(problem)));
          return pictures[1].refuse([]);
        }
        if (difference) {
          const [yes, no] = difference.isInFirst ? ["first", "second"] : ["second", "first"];
          const run = button("Run it step by step", () =>
            store.update({ view: "run", word: difference.word, step: 0 }),
          );
          const reason = h(
            "p",
            {},
            "The word ",
            wordOf(difference.word),
            ` is accepted by the ${yes} and rejected by the ${no}. It is a shortest such word.`,
          );
          fill(outcome, h("strong", { class: "verdict no" }, "Different"), reason, run);
        } else
          fill(
            outcome,
            h("strong", { class: "verdict yes" }, "Equal"),
            h("p", {}, "The two accept exactly the same words."),
          );
        for (const side of [0, 1] as const) {
          core.call(pictures[side], "lesson", [sources[side], difference?.word ?? ""], (it) =>
            showPath(pictures[side], it, Boolean(difference)),
          );
        }
      });
    },
  };
}

function showPath(picture: Picture, { value: lesson, problems }: Answer<Lesson>, isLit: boolean): void {
  if (!lesson) {
    picture.refuse(problems);
    return;
  }
  const path = isLit ? lesson.run.map((visit) => lesson.conversion?.mergedInto[visit.dfa ?? -1] ?? -1) : [];
  const edges = path.slice(1).map((to, at): [number, number] => [path[at] ?? -1, to]);
  showDfa(picture, lesson, "minimal", {
    state: (it) => it === path.at(-1) && "lit",
    edge: (from, to) => includes(edges, from, to) && "lit",
  });
}
