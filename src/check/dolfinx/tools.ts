import domain from "./python/domain.py?raw";
import files from "./python/files.py?raw";
import flux from "./python/flux.py?raw";
import linear from "./python/linear.py?raw";
import march from "./python/march.py?raw";
import modes from "./python/modes.py?raw";
import nodes from "./python/nodes.py?raw";
import outputs from "./python/outputs.py?raw";
import periodic from "./python/periodic.py?raw";
import problem from "./python/problem.py?raw";
import run from "./python/run.py?raw";
import subdivision from "./python/subdivision.py?raw";
import versions from "./python/versions.py?raw";

/** The one module that every script imports. Its parts share the imports of the first. */
export const TOOLS_TEXT = [
  versions,
  run,
  subdivision,
  domain,
  nodes,
  periodic,
  linear,
  problem,
  march,
  modes,
  outputs,
  flux,
  files,
].join("\n\n");
