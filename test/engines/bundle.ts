import { copyFileSync } from "node:fs";
import { build } from "vite";
import { assemblyScript } from "../../scripts/assemblyscript.js";

/** Writes the library, with its dependencies, and the script that runs it, as files that a browser can load. */
export async function bundle(outDir) {
  const lib = { entry: "src/index.ts", formats: ["es"], fileName: () => "vfem.js" };
  await build({
    configFile: false,
    publicDir: false,
    logLevel: "error",
    plugins: [assemblyScript()],
    build: { lib, outDir },
  });
  copyFileSync(new URL("tasks.js", import.meta.url), `${outDir}/tasks.js`);
}
