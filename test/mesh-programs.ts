import { readFileSync, writeFileSync } from "node:fs";
import { PYTHON, run, scratchFolder } from "./external.ts";

/** What the command `meshio` runs. Debian installs the command apart from the library. */
export const MESHIO = "import sys, meshio._cli; sys.exit(meshio._cli.main())";

export const geometry = (name: string) => readFileSync(`test/fixtures/meshes/${name}.geo`, "utf8");

/** Gmsh and meshio at work in a scratch folder. Each gives the bytes of the file that it wrote. */
export function meshPrograms() {
  const scratch = scratchFolder();
  return {
    scratch,
    gmsh(script: string, flags: string, name = "out.msh") {
      writeFileSync(scratch("in.geo"), `${script}\n`);
      run("gmsh", scratch("in.geo"), ...flags.split(" "), "-o", scratch(name));
      return readFileSync(scratch(name));
    },
    /** `script` has `source` and `target`, two paths. */
    python(script: string, source: string, target: string) {
      const start = "import sys, meshio, numpy as np; source, target = sys.argv[1:]";
      run(PYTHON, "-c", `${start}\n${script}`, scratch(source), scratch(target));
      return readFileSync(scratch(target));
    },
  };
}
