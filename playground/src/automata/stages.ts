// The NFA, the DFA and the minimal DFA together.

import { h } from "../dom";
import type { Lesson } from "../protocol";
import { type Lights, Picture } from "./picture";
import type { Context, View } from "./view";

/** Shows one of a lesson's DFAs, or why it could not be built. */
export function showDfa(picture: Picture, lesson: Lesson, stage: "dfa" | "minimal", lights?: Lights): void {
  if (lesson.conversion) picture.show(lesson.conversion[stage], lights);
  else picture.refuse(lesson.overflow);
}

export function stagesView({ smallerParts }: Context): View {
  const nfa = new Picture("NFA", smallerParts);
  const dfa = new Picture("DFA", smallerParts);
  const minimal = new Picture("Minimal DFA", smallerParts);
  return {
    element: h("div", { class: "view stages" }, nfa.element, dfa.element, minimal.element),
    draw(lesson) {
      nfa.show(lesson.nfa);
      showDfa(dfa, lesson, "dfa");
      showDfa(minimal, lesson, "minimal");
    },
  };
}
