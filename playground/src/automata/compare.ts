// Says whether two automata have the same language, and shows where a word tells them apart.

import { problemItem } from "../controls";
import { button, fill, h } from "../dom";
import type { Answer, Ends, Lesson } from "../protocol";
import { core } from "../work";
import { Picture } from "./picture";
import { firstSource, type SecondPanel, secondSource } from "./source";
import { showDfa } from "./stages";
import { type Context, includes, legend, type View, wordOf } from "./view";

/** The dead state has no index in a diagram. */
const DEAD = -1;

export function compareView({ store, smallerParts }: Context, second: SecondPanel): View {
  const outcome = h("div", { class: "panel outcome", role: "status" });
  const sides = [new Side("First minimal DFA", smallerParts), new Side("Second minimal DFA")] as const;
  return {
    element: h("div", { class: "view compare" }, outcome, ...sides.map((side) => side.picture.element)),
    draw(lesson, state) {
      const sources = [firstSource(state), secondSource(state)] as const;
      for (const side of sides) core.forget(side);
      core.call(outcome, "compare", [...sources], (answer) => {
        second.report(answer);
        const difference = answer.value?.difference;
        if (!answer.value) {
          fill(outcome, ...answer.problems.slice(0, 1).map((problem) => problemItem(problem)));
          sides[0].show({ problems: [], value: lesson }, false);
          return sides[1].picture.refuse([]);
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
        for (const at of [0, 1] as const) {
          core.call(sides[at], "lesson", [sources[at], difference?.word ?? ""], (it) =>
            sides[at].show(it, Boolean(difference)),
          );
        }
      });
    },
  };
}

/** The minimal DFA of one of the two automata, with the path of the word that tells them apart. */
class Side {
  readonly picture: Picture;
  readonly #legend = legend({ lit: "where the word ends" });
  readonly #deadEnd = h("p", { class: "legend" }, "The word ends in the dead state, which is not drawn.");

  constructor(title: string, smallerParts?: Context["smallerParts"]) {
    this.picture = new Picture(title, smallerParts);
    this.picture.element.append(this.#legend, this.#deadEnd);
    this.#explain(undefined);
  }

  show({ value: lesson, problems }: Answer<Lesson>, hasPath: boolean): void {
    if (!lesson) {
      this.picture.refuse(problems);
      return;
    }
    const visits = hasPath ? lesson.run : [];
    const path = visits.map((visit) => lesson.conversion?.mergedInto[visit.dfa ?? DEAD] ?? DEAD);
    const edges = path.slice(1).map((to, at): Ends => [path[at] ?? DEAD, to]);
    this.#explain(path.at(-1));
    showDfa(this.picture, lesson, "minimal", {
      state: (it) => it === path.at(-1) && "lit",
      edge: (from, to) => includes(edges, from, to) && "lit",
    });
  }

  #explain(end: number | undefined): void {
    this.#legend.hidden = end === undefined || end === DEAD;
    this.#deadEnd.hidden = end !== DEAD;
  }
}
