import type { Statement } from "../../fem/statement.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Problem } from "../../problem/schema.ts";
import { VfemError } from "../../support/errors.ts";
import { listed, type Names } from "./names.ts";
import type { Regions, Tags } from "./tags.ts";
import type { Translator } from "./translate.ts";

/** What every part of a script is written from. */
export interface Setting {
  problem: Problem;
  mesh: Mesh;
  tags: Tags;
  names: Names;
  python: Translator;
  /** By step. One that applies an operator has none. */
  statements: (Statement | undefined)[];
  /** By step, where its fields have values. */
  domains: Regions[];
}

/** The variable for something that each step has one of. */
export const ofStep = ({ problem, names }: Setting, index: number, name: string): string =>
  names.the(problem.steps.length > 1 ? `${name}_${index + 1}` : name);

/** The argument that confines a tool to some regions, unless they are all. */
export const confinedTo = ({ tags }: Setting, regions: Regions): string =>
  tags.isEverywhere(regions) ? "" : `, regions=${listed(regions)}`;

const labelled = (measure: string, labels: number[]) =>
  `${measure}(${labels.length === 1 ? labels[0] : `(${labels.join(", ")})`})`;

/** The factor of every measure, as Python that ends in `*`: the circumference, in a body of revolution. */
export const weightOf = ({ problem, names }: Setting): string =>
  "axisymmetric" in problem && problem.axisymmetric ? `${names.the("ring")}*` : "";

/** A measure, and whether it needs its integrand from both sides of a facet. */
export interface Measure {
  text: string;
  twoSided: boolean;
  labels: number[];
}

/** The measures that make up an integral over labels of cells or of facets, as far as they are in the regions. */
export function measuresOf(setting: Setting, dimension: number, labels: number[], regions: Regions): Measure[] {
  const { mesh, tags } = setting;
  const measure = (name: string, own: number[]): Measure[] => {
    const text = name === "dx" && tags.isEverywhere(own) ? name : labelled(name, own);
    return own.length > 0 ? [{ text: weightOf(setting) + text, twoSided: name === "dS", labels: own }] : [];
  };
  if (dimension === mesh.d)
    return measure(
      "dx",
      labels.filter((label) => regions.includes(label)),
    );
  const { outer, inner } = tags.facetsBeside(labels, regions);
  return [...measure("ds", outer), ...measure("dS", inner)];
}

/** The mean of what the cells beside an inner facet say. */
export const bothSides = (setting: Setting, code: string, regions: Regions): string =>
  `${setting.names.the("domain")}.sides(${code}${confinedTo(setting, regions)})`;

/** The number that an integrand, which binds at least as a product, gives over some labels. */
export function integralOf(
  setting: Setting,
  code: string,
  { dimension, labels }: { dimension: number; labels: number[] },
  regions: Regions,
  twoSided = () => bothSides(setting, code, regions),
): string {
  const terms = measuresOf(setting, dimension, labels, regions).map(
    (measure) => `${measure.twoSided ? twoSided() : code}*${measure.text}`,
  );
  if (terms.length === 0) throw new VfemError("input", "There are no values on these labels.");
  return `tools.integral(${terms.join(" + ")})`;
}
