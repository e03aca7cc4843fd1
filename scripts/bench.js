import { root, run } from "./commands.js";
import { installBrowser, installPackages, installPrograms } from "./install.js";

installPackages();
process.env.VFEM_BROWSER = await installBrowser();
const missing = installPrograms(["dolfinx", "freefem", "gmsh"]);
if (missing.length > 0) console.warn(`Some comparisons will be missing: ${missing.join(", ")} could not be installed.`);

const { build } = await import("vite");
const { assemblyScript } = await import("./assemblyscript.js");
await build({
  root,
  configFile: false,
  logLevel: "warn",
  publicDir: false,
  plugins: [assemblyScript()],
  build: { ssr: true, outDir: "dist/bench", rolldownOptions: { input: ["bench/main.ts", "bench/child.ts"] } },
});
run("node", ["dist/bench/main.js", ...process.argv.slice(2)]);
