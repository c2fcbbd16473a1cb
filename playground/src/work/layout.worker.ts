// Runs Graphviz, which can take long on a large graph.

import { instance } from "@viz-js/viz";
import type { Answer } from "../protocol";
import { serve } from "./serve";

const STYLE = {
  format: "svg",
  graphAttributes: { pad: 0.1, nodesep: 0.24, ranksep: 0.32, outputorder: "edgesfirst" },
  nodeAttributes: { fontname: "Helvetica", fontsize: 13, margin: 0.04 },
  edgeAttributes: { fontsize: 13, arrowsize: 0.7 },
};

export type Layout = { draw(dot: string): Answer<string> };

serve(async (): Promise<Layout> => {
  const graphviz = await instance();
  return { draw: (dot) => ({ problems: [], value: graphviz.renderString(dot, STYLE) }) };
});
