// The page about automata: where one comes from, and the views of it.

import { problemItem, tabs } from "../controls";
import { fill, h } from "../dom";
import type { Lesson } from "../protocol";
import type { Store } from "../state";
import { core } from "../work";
import { compareView } from "./compare";
import { minimizeView } from "./minimize";
import { operationsView } from "./operations";
import { regexView } from "./regex";
import { runView } from "./run";
import { FirstPanel, firstSource, SecondPanel } from "./source";
import { stagesView } from "./stages";
import { subsetsView } from "./subsets";

export function automataPage(store: Store): HTMLElement {
  const [first, second] = [new FirstPanel(store), new SecondPanel(store)];
  const context = { store, smallerParts: () => first.smallerParts() };
  const views = {
    stages: stagesView(context),
    subsets: subsetsView(context),
    minimize: minimizeView(context),
    run: runView(context),
    regex: regexView(context),
    compare: compareView(context, second),
    operations: operationsView(context, second),
  };
  const strip = tabs(
    store,
    "view",
    "Views",
    {
      stages: ["Overview", views.stages.element],
      subsets: ["Subset construction", views.subsets.element],
      minimize: ["Minimization", views.minimize.element],
      run: ["Run a word", views.run.element],
      regex: ["To a regex", views.regex.element],
      compare: ["Compare", views.compare.element],
      operations: ["Operations", views.operations.element],
    },
    { step: 0 },
  );
  const obstacle = h("div", { class: "panel obstacle", hidden: true });
  const stage = h("div", { class: "stage" }, ...Object.values(views).map((view) => view.element));

  /** It is `undefined` while the next one is being made. */
  let lesson: Lesson | undefined;
  const draw = () => lesson && views[store.state.view].draw(lesson, store.state);
  store.watch(["page", "kind", "regex", "file", "grammar", "notation", "mode", "rule", "word"], (state) => {
    lesson = undefined;
    if (state.page !== "automata") return core.forget(stage);
    core.call(stage, "lesson", [firstSource(state), state.word], (answer) => {
      lesson = answer.value;
      first.report(answer, state.kind);
      // The last pictures stay behind the message, since a text is broken for most of the time that it is typed.
      stage.inert = !lesson;
      obstacle.hidden = lesson !== undefined;
      fill(obstacle, ...answer.problems.slice(0, 1).map((problem) => problemItem(problem)));
      draw();
    });
  });
  store.watch(["view", "step", "other", "otherKind", "operation", "alphabet", "eliminateFrom"], draw);
  const sources = h("div", { class: "sources" }, first.element, second.element);
  return h("div", { class: "automata-page" }, sources, h("div", { class: "views" }, strip, obstacle, stage));
}
