import type { Scope } from "../expression/compile.ts";
import { at, VfemError, within } from "../support/errors.ts";
import { quote } from "../support/words.ts";
import {
  bounds,
  describeNode,
  describePoint,
  findPart,
  type Label,
  type Mesh,
  nodeCount,
  type Part,
  partsOf,
  range,
  simplexCount,
} from "./mesh.ts";
import { Condition } from "./selection/condition.ts";
import { facesWhere, including, type Selection, selectWhere } from "./selection/select.ts";
import { type Scalar, vectorOf } from "./values.ts";

/** Names a label; or gives it the simplices that `where` and `of` select; or gives it the node nearest to `at`. */
export interface LabelRule {
  label?: number;
  name?: string;
  /** d − 1 by default, and 0 with `at`. */
  dimension?: number;
  /** A condition on position, which must hold at a simplex's centre. */
  where?: Scalar;
  /** The labels to take simplices from. By default: the boundary, or in another dimension, the whole mesh. */
  of?: readonly Label[];
  /** Whether `where` may select facets inside the domain too. It must then hold at their nodes as well. */
  interior?: boolean;
  at?: readonly Scalar[];
}

/** A node within this share of the mesh's size is at the place asked for, even in a file with single precision. */
const AT_PLACE = 1e-6;

function selectNearest(mesh: Mesh, place: number[]): Selection {
  const { points, dim } = mesh;
  let [nearest, least] = [0, Infinity];
  for (let node = 0; node < nodeCount(mesh); node++) {
    let square = 0;
    for (let k = 0; k < dim; k++) square += (points[node * dim + k] - place[k]) ** 2;
    if (square < least) [nearest, least] = [node, square];
  }
  const { min, max } = bounds(mesh);
  const exact = Math.sqrt(least) <= AT_PLACE * Math.max(...max.map((x, k) => x - min[k]));

  const note = `There is no node at ${describePoint(place)}, so the nearest was labelled: ${describeNode(mesh, nearest)}.`;
  return including(exact ? mesh : { ...mesh, notes: [...mesh.notes, note] }, 0, Uint32Array.of(nearest));
}

/** Adds the selection to the rule's label, and takes it from `sources`. A part that is left empty goes. */
function assign({ mesh, members }: Selection, k: number, { label: given, name }: LabelRule, sources: Part[]): Mesh {
  const peers = partsOf(mesh, k);
  const namesake = name === undefined ? undefined : peers.find((part) => part.name === name);
  const label = given ?? namesake?.label ?? peers.reduce((most, part) => Math.max(most, part.label), 0) + 1;
  if (namesake && namesake.label !== label) {
    throw new VfemError("input", `${quote(name ?? "")} is already the name of label ${namesake.label}.`, {
      path: ["name"],
    });
  }
  const old = peers.find((part) => part.label === label);
  const selected = new Uint8Array(simplexCount(mesh, k));
  for (const member of members) selected[member] = 1;
  const others = mesh.parts.map((part) =>
    part !== old && sources.includes(part) ? { ...part, members: part.members.filter((s) => !selected[s]) } : part,
  );
  for (const member of old?.members ?? []) selected[member] = 1;
  const part = {
    ...old,
    dimension: k,
    label,
    ...(name && { name }),
    members: range(0, selected.length).filter((s) => selected[s]),
  };
  const parts = old ? others.with(others.indexOf(old), part) : [...others, part];
  return { ...mesh, parts: parts.filter(({ members }) => members.length > 0) };
}

/** Why a condition selects nothing. `interior` is advised only where it would select something. */
function emptyRefusal(mesh: Mesh, k: number, { of, interior }: LabelRule, condition: Condition): VfemError {
  const onBoundary = k === mesh.d - 1 && !interior && !of;
  const what = k === mesh.d ? "cell" : onBoundary ? "boundary facet" : k === 0 ? "node" : `${k}-dimensional face`;
  const hints = [`The condition holds for no ${what}${of ? " of these labels" : ""}.`];
  if (onBoundary && holdsInside(mesh, k, condition)) hints.push('To select inside the domain, add "interior": true.');
  else if (condition.text.includes("==")) {
    hints.push("For nodes that are further than rounding from a line or a curve, give a margin: abs(…) < 1e-3.");
  }
  return new VfemError("input", hints.join(" "), { path: ["where"] });
}

function holdsInside(mesh: Mesh, k: number, condition: Condition): boolean {
  try {
    return facesWhere(mesh, k, condition).members.length > 0;
  } catch (error) {
    // It may have no value inside.
    if (error instanceof VfemError) return false;
    throw error;
  }
}

/** `origin` is the mesh as it was read or made. Extrusion and refinement hide how few digits its coordinates had. */
export function applyLabelRule(mesh: Mesh, rule: LabelRule, scope: Scope = {}, origin = mesh): Mesh {
  const { label, name, where, of, at: place } = rule;
  const k = rule.dimension ?? (place ? 0 : mesh.d - 1);
  if (k > mesh.d || (place && k > 0)) {
    const reason = place ? '"at" labels a node, whose dimension is 0.' : `The mesh's dimension is ${mesh.d}, not ${k}.`;
    throw new VfemError("input", reason, { path: ["dimension"] });
  }
  if (place) {
    const point = within(["at"], () => vectorOf(place, scope, mesh.dim));
    return assign(selectNearest(mesh, point), 0, rule, []);
  }
  if (where === undefined && !of) {
    if (label === undefined || name === undefined) {
      throw new VfemError("input", 'Expected a "label" and its new "name", or "where", "of" or "at" to select by.');
    }
    return assign({ mesh, members: at(["label"], () => findPart(mesh, k, label)).members }, k, rule, []);
  }
  const sources = of?.map((source, i) => at(["of", i], () => findPart(mesh, k, source)));
  const anyFace = !sources && k < (rule.interior ? mesh.d : mesh.d - 1);
  const condition = at(["where"], () => new Condition(where ?? 1, scope, mesh, origin));
  const selection = at(["where"], () =>
    anyFace ? facesWhere(mesh, k, condition) : selectWhere(mesh, k, condition, sources),
  );
  if (selection.members.length === 0) throw emptyRefusal(mesh, k, rule, condition);
  return assign(selection, k, rule, sources ?? partsOf(mesh, k));
}
