import { defineConfig } from "vite";

export default defineConfig({
  // The page works from any folder of any static server.
  base: "./",
  worker: { format: "es" },
  // Graphviz is one file of 1.5 MB, which only the worker for pictures loads.
  build: { chunkSizeWarningLimit: 2000, assetsInlineLimit: 0 },
  // The examples import the grammars of the repository.
  server: { fs: { allow: [".", "../examples/grammars"] } },
});
