import type { Scope } from "../expression/compile.ts";
import { boxMesh } from "../mesh/box.ts";
import { inspectRefinedBox, inspectShapes } from "../mesh/defects/inspect.ts";
import { joinNodes } from "../mesh/defects/join.ts";
import { extrude } from "../mesh/extrude.ts";
import { type Label, type Mesh, nodeCount, simplexCount } from "../mesh/mesh.ts";
import { numberedByPlace, stitched } from "../mesh/periodic/stitch.ts";
import { toRefine } from "../mesh/quadratic/quadratic.ts";
import { refineUniformly } from "../mesh/refine/uniform.ts";
import { applyLabelRule } from "../mesh/relabel.ts";
import { shapesMesh } from "../mesh/shapes/mesher.ts";
import { checkSize } from "../mesh/size-limits.ts";
import { sphereMesh } from "../mesh/sphere.ts";
import { vectorOf, wholeNumberOf } from "../mesh/values.ts";
import { at, locate, nested, VfemError, within } from "../support/errors.ts";
import { pacer } from "../support/pacer.ts";
import { quote } from "../support/words.ts";
import { adaptedMesh } from "./adapted.ts";
import type { MeshSpec } from "./mesh-schema.ts";
import { pairsIn } from "./periodic.ts";

export interface BuildOptions {
  scope?: Scope;
  /** Reads the file of a mesh of type `file`. */
  readFile?: (path: string) => Promise<Uint8Array>;
  signal?: AbortSignal;
  /** Of the elements to come. With 2, refinement follows the curved edges of an imported second-order mesh. */
  degree?: number;
  /** Pairs of boundaries that are to have matching nodes. */
  periodic?: Label[][];
}

/** A page fetches the readers when it first meets an imported mesh. */
const readers = () => import("../mesh/formats/read.ts");

async function embeddedMesh(data: string, name: string | undefined): Promise<Mesh> {
  const [{ readMesh }, { embeddedBytes }] = await Promise.all([readers(), import("./embed-mesh.ts")]);
  return at(["data"], () => readMesh(embeddedBytes(data), name));
}

async function fileMesh(path: string, readFile: BuildOptions["readFile"]): Promise<Mesh> {
  try {
    if (readFile) return (await readers()).readMesh(await readFile(path), path);
    throw new VfemError(
      "input",
      `The mesh is in a file of its own, ${quote(path)}, which cannot be reached from here. Open that file too.`,
    );
  } catch (error) {
    throw locate(error, ["path"]);
  }
}

async function baseMesh(spec: MeshSpec, { scope = {}, readFile, signal }: BuildOptions): Promise<Mesh> {
  if (spec.type === "box") return boxMesh(spec, scope);
  if (spec.type === "sphere") return sphereMesh(spec, scope);
  if (spec.type !== "shapes") {
    const read = spec.type === "file" ? await fileMesh(spec.path, readFile) : await embeddedMesh(spec.data, spec.name);
    return spec.join ? at(["join"], () => joinNodes(read)) : read;
  }
  const nodesAt = (spec.labels ?? []).flatMap(({ at: place }, k) =>
    place ? [within(["labels", k, "at"], () => vectorOf(place, scope, spec.extrude ? 3 : 2))] : [],
  );
  return inspectShapes(await shapesMesh({ ...spec, nodesAt }, scope, signal));
}

async function unadaptedMesh(spec: MeshSpec, options: BuildOptions): Promise<Mesh> {
  const { scope = {}, signal, degree = 1, periodic = [] } = options;
  const { extrude: extrusion, refine = 0, labels = [] } = spec;
  const pace = pacer(signal);
  await pace();
  const levels = at(["refine"], () => wholeNumberOf(refine, scope, 0));
  const base = await baseMesh(spec, options);
  const drawn = spec.type === "shapes" && periodic.length > 0;
  const origin = drawn && extrusion ? numberedByPlace(stitched(base, pairsIn(base, periodic))) : base;
  await pace();
  let mesh = extrusion ? within(["extrude"], () => extrude(origin, extrusion, scope)) : origin;
  at(["refine"], () => checkSize(nodeCount(mesh), simplexCount(mesh) * 2 ** (mesh.d * levels)));
  for (let level = 0; level < levels; level++) {
    await pace();
    mesh = at(["refine"], () => refineUniformly(toRefine(mesh, degree)).mesh);
  }
  if (levels > 0 && spec.type === "box" && spec.map) mesh = inspectRefinedBox(mesh, spec.join ?? false);
  for (const [k, rule] of labels.entries()) {
    mesh = within(["labels", k], () => applyLabelRule(mesh, rule, scope, origin));
  }
  const pairs = pairsIn(mesh, periodic);
  if (pairs.length === 0) return mesh;
  return { ...(drawn && !extrusion ? stitched(mesh, pairs) : mesh), periodic: pairs };
}

/** The mesh that a problem asks for. Errors name their place from the problem's root. */
export async function buildMesh(spec: MeshSpec, options: BuildOptions = {}): Promise<Mesh> {
  try {
    return await adaptedMesh((signal) => unadaptedMesh(spec, { ...options, signal }), spec.adapted ?? [], options);
  } catch (error) {
    throw error === options.signal?.reason ? error : nested(error, ["mesh"]);
  }
}
