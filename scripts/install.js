import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findBrowser } from "./browser.js";
import { attempt, fail, root, run } from "./commands.js";

const read = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
const quiet = { stdio: "ignore" };

/** Installs the npm packages unless those of the lock file are all there. */
export function installPackages() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) fail(`vfem needs Node 20.19 or later; this is ${process.version}.`);
  const present = ([path, { version, optional }]) =>
    !path ||
    optional ||
    (existsSync(join(root, path, "package.json")) && read(`${path}/package.json`).version === version);
  if (!Object.entries(read("package-lock.json").packages).every(present)) run("npm", ["ci", "--include=dev"]);
}

let updated = false;

/** Installs Debian packages if that needs no password, and says whether it did. */
function installDebian(packages) {
  if (!attempt("apt-get", ["--version"], quiet)) return false;
  const asRoot = process.getuid?.() === 0;
  if (!asRoot && !attempt("sudo", ["-n", "true"], quiet)) return false;
  const apt = (...args) => {
    const [program, ...rest] = [
      ...(asRoot ? [] : ["sudo", "-n"]),
      "env",
      "DEBIAN_FRONTEND=noninteractive",
      "apt-get",
      "-qq",
      ...args,
    ];
    return attempt(program, rest, { stdio: ["ignore", "ignore", "inherit"] });
  };
  console.log(`Installing the Debian packages ${packages.join(", ")}…`);
  if (!updated) updated = apt("update");
  return apt("install", "-y", "--no-install-recommends", ...packages);
}

/** The path of a Chromium for the tests, installed if need be. */
export async function installBrowser() {
  const found = findBrowser();
  if (found) return existsSync(found) ? found : fail(`VFEM_BROWSER names ${found}, which does not exist.`);
  const downloaded = (await import("@playwright/test")).chromium.executablePath();
  if (!existsSync(downloaded))
    attempt("npx", ["playwright", "install", "--no-shell", "chromium"], { timeout: 240_000 });
  if (existsSync(downloaded) && (process.platform !== "linux" || attempt(downloaded, ["--version"], quiet)))
    return downloaded;
  if (installDebian(["chromium", "fonts-dejavu-core"]) && findBrowser()) return findBrowser();
  return fail("The tests need Chromium or Chrome. Install one and put it on PATH, or set VFEM_BROWSER to its path.");
}

const PYTHON = "/usr/bin/python3";
/** The independent programs that results are compared with: how to tell that each works, and its Debian packages. */
const PROGRAMS = {
  gmsh: [["gmsh", "--version"], ["gmsh"]],
  freefem: [
    ["sh", "-c", "command -v FreeFem++"],
    ["freefem++", "libfreefem++"],
  ],
  firefox: [["sh", "-c", "command -v firefox-esr || command -v firefox"], ["firefox-esr"]],
  lavapipe: [
    ["sh", "-c", "command -v xvfb-run && command -v xauth && ls /usr/share/vulkan/icd.d/lvp_icd*"],
    ["mesa-vulkan-drivers", "xvfb", "xauth"],
  ],
  dolfinx: [
    ["sh", "-c", `command -v mpirun && ${PYTHON} -c "import dolfinx, slepc4py"`],
    ["python3-dolfinx", "python3-slepc4py", "openmpi-bin"],
  ],
  meshio: [[PYTHON, "-c", "import meshio"], ["python3-meshio"]],
  scipy: [[PYTHON, "-c", "import scipy"], ["python3-scipy"]],
};

/** Installs those of the programs that are missing, and gives the Debian packages of those that still are. */
export function installPrograms(names = Object.keys(PROGRAMS)) {
  const missing = () =>
    names.flatMap((name) => {
      const [[program, ...args], packages] = PROGRAMS[name];
      return attempt(program, args, quiet) ? [] : packages;
    });
  const wanted = missing();
  return wanted.length > 0 && installDebian(wanted) ? missing() : wanted;
}
