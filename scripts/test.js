import { run } from "./commands.js";
import { installBrowser, installPackages, installPrograms } from "./install.js";

if (process.argv.includes("--all")) process.env.VFEM_ALL_TESTS = "1";

installPackages();
process.env.VFEM_BROWSER = await installBrowser();
const missing = installPrograms();

for (const script of ["lint", "typecheck", "build"]) run("npm", ["run", "--silent", script]);
run("npx", ["vitest", "run"]);
run("npx", ["playwright", "test"]);

if (missing.length > 0) {
  console.warn(`\nThe comparisons with other programs were NOT all run: ${missing.join(", ")} could not be installed.`);
}
