import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { assemblyScript } from "./scripts/assemblyscript.js";
import { manual } from "./scripts/manual/plugin.js";

/** These stay apart: the two pages share the rest, and each must run only its own. */
const ENTRIES = /main\.tsx$|worker\.ts$|\.html$|\.css$|[/\\]benchmark[/\\]/;

/** What an entry needs at once goes into few files. Otherwise each part that is fetched later would split off its own. */
const output = {
  codeSplitting: { groups: [{ name: "start", tags: ["$initial" as const], test: (id: string) => !ENTRIES.test(id) }] },
};

export default defineConfig({
  base: "./",
  plugins: [assemblyScript(), react(), manual()],
  worker: { format: "es", plugins: () => [assemblyScript()], rolldownOptions: { output } },
  build: {
    outDir: "dist/app",
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { input: ["index.html", "benchmark.html"], output },
  },
});
