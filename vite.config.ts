import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { assemblyScript } from "./scripts/assemblyscript.js";
import { manual } from "./scripts/manual/plugin.js";
import { engineWithPage, startingChunk } from "./scripts/shared-chunks.js";

const groups = [{ name: startingChunk, debugName: "start" }];

export default defineConfig({
  base: "./",
  plugins: [assemblyScript(), engineWithPage(), react(), manual()],
  worker: { format: "es", plugins: () => [assemblyScript()] },
  build: {
    outDir: "dist/app",
    chunkSizeWarningLimit: 2000,
    // The engine's worker has no document to preload scripts with.
    modulePreload: { resolveDependencies: (_, all, { hostType }) => (hostType === "html" ? all : []) },
    rolldownOptions: {
      input: ["index.html", "benchmark.html"],
      output: { codeSplitting: { groups, includeDependenciesRecursively: false } },
    },
  },
});
