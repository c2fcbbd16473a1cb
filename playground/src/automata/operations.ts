// Builds a new automaton from one or two.

import { choice, textField } from "../controls";
import { button, h } from "../dom";
import { core } from "../work";
import { Picture } from "./picture";
import { firstSource, type SecondPanel, secondSource, takesTwo } from "./source";
import type { Context, View } from "./view";

const TITLES = {
  intersection: "Intersection",
  union: "Union",
  difference: "Difference",
  complement: "Complement",
  reverse: "Reversal",
  "epsilon-free": "Remove ε moves",
};

const PRODUCT = "The two DFAs run side by side, so each state is a pair, and {} is a dead state.";

const EXPLANATIONS = {
  intersection: `${PRODUCT} A pair accepts if both of its states do.`,
  union: `${PRODUCT} A pair accepts if either of its states does.`,
  difference: `${PRODUCT} A pair accepts if its first state does and its second does not.`,
  complement: "The DFA gets a dead state if a move is missing. Then accepting and other states swap.",
  reverse: "Every edge is turned round, and start and accepting states swap.",
  "epsilon-free": "Each state takes over the moves of its ε-closure, and accepts if a state in it does.",
};

export function operationsView({ store, smallerParts }: Context, second: SecondPanel): View {
  const picture = new Picture("Result", smallerParts);
  const alphabet = textField(store, "alphabet", "More symbols", "such as abc");
  const explanation = h("p", { class: "narration" });
  let file = "";
  const keep = button("Go on with the result", () =>
    store.update({ kind: "file", file, view: "stages", step: 0 }),
  );
  keep.disabled = true;
  const controls = h(
    "div",
    { class: "controls" },
    choice(store, "operation", "Operation", TITLES),
    alphabet,
    keep,
  );
  return {
    element: h(
      "div",
      { class: "view operations" },
      h("div", { class: "panel stepper" }, controls, explanation),
      picture.element,
    ),
    draw(_, state) {
      alphabet.hidden = state.operation !== "complement";
      explanation.textContent = EXPLANATIONS[state.operation];
      keep.disabled = true;
      core.call(
        controls,
        "apply",
        [state.operation, firstSource(state), secondSource(state), state.alphabet],
        (answer) => {
          if (takesTwo(state)) second.report(answer);
          keep.disabled = !answer.value;
          file = answer.value?.file ?? "";
          if (answer.value) picture.show(answer.value.diagram);
          else picture.refuse(answer.problems.slice(0, 1));
        },
      );
    },
  };
}
