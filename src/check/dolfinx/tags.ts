import { labelledSides } from "../../mesh/facets.ts";
import { describePart, type Mesh, type Part } from "../../mesh/mesh.ts";
import { listOf } from "../../support/words.ts";
import { type Labelling, labelling } from "../freefem/mesh-file.ts";
import { remark } from "./names.ts";

/** The labels of some cells. */
export type Regions = number[];

/**
 * The script's labels. DOLFINx gives a simplex one, so simplices that are in the same parts share one. Facets that are
 * integrated differently never do: those on the boundary and inside, or in a step's regions and out of them.
 */
export class Tags {
  readonly byDimension: Labelling[];
  /** Those of all cells, with 0 for cells in no region. */
  readonly everywhere: Regions;
  private readonly mesh: Mesh;
  /** For each label of facets, the labels of the cells beside one such facet. */
  private readonly beside = new Map<number, Regions>();

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.byDimension = mesh.simplices.map((_, k) => labelling(mesh, k, []));
    this.everywhere = [...new Set(this.byDimension[mesh.d].of)].sort((a, b) => a - b);
  }

  /** Must come before any label of a facet is asked for. `domains` are the regions of each step. */
  splitFacets(domains: Regions[]): void {
    const { d } = this.mesh;
    const { of, parts } = this.byDimension[d - 1];
    const sides = labelledSides(this.mesh);
    const cellLabel = (side: number) => this.byDimension[d].of[Math.floor(side / (d + 1))];
    const labels = new Map<string, number>();
    let spare = Math.max(0, ...parts.keys());
    for (const [s, label] of of.entries()) {
      const regions = [...sides.subarray(2 * s, 2 * s + 2)].filter((side) => side >= 0).map(cellLabel);
      const within = domains.map((domain) => regions.filter((region) => domain.includes(region)).length);
      const kind = `${label} ${regions.length} ${within}`;
      if (!labels.has(kind)) {
        const own = this.beside.has(label) ? ++spare : label;
        labels.set(kind, own);
        parts.set(own, parts.get(label) ?? []);
        this.beside.set(own, regions);
      }
      of[s] = labels.get(kind) as number;
    }
  }

  /** The labels of the simplices that are in any of these parts. */
  of(dimension: number, wanted: Part[]): number[] {
    // The linear and the quadratic version of a mesh may each have their own objects.
    const isWanted = ({ label }: Part) => wanted.some((part) => part.label === label);
    return [...this.byDimension[dimension].parts].flatMap(([label, parts]) => (parts.some(isWanted) ? label : []));
  }

  /** For each claim, the labels that no later one takes from it. */
  shares(claims: { dimension: number; parts: Part[] }[]): number[][] {
    const wanted = claims.map(({ dimension, parts }) => this.of(dimension, parts));
    const lost = (k: number, label: number) =>
      claims.some(({ dimension }, j) => j > k && dimension === claims[k].dimension && wanted[j].includes(label));
    return wanted.map((labels, k) => labels.filter((label) => !lost(k, label)));
  }

  /** Of some labels of facets, those beside the regions: on the mesh's boundary, and inside it. */
  facetsBeside(labels: number[], regions: Regions): { outer: number[]; inner: number[] } {
    const touching = labels.filter((label) => this.beside.get(label)?.some((region) => regions.includes(region)));
    const withSides = (count: number) => touching.filter((label) => this.beside.get(label)?.length === count);
    return { outer: withSides(1), inner: withSides(2) };
  }

  /** Whether the facets with a label have the regions on both sides. */
  runsThrough(label: number, regions: Regions): boolean {
    return this.beside.get(label)?.filter((region) => regions.includes(region)).length === 2;
  }

  isEverywhere(regions: Regions): boolean {
    return this.everywhere.every((label) => regions.includes(label));
  }

  /** A comment with the names of some labels, if they have any. */
  named(dimension: number, labels: number[]): string {
    const parts = labels.flatMap((label) => this.byDimension[dimension].parts.get(label) ?? []);
    const names = new Set(parts.flatMap(({ name }) => name ?? []));
    return names.size > 0 ? `  # ${remark(listOf([...names], 6))}` : "";
  }

  /** What the labels stand for that have a name, or another number in the problem. */
  legend(): string[] {
    const { d } = this.mesh;
    const kindOf = (k: number) => ["region", "boundary"][d - k] ?? ["point", "edge"][k];
    return this.byDimension.flatMap(({ parts: all }, k) =>
      [...all].flatMap(([label, parts]) => {
        const kept = parts.length === 1 && parts[0].label === label;
        const meaning = kept ? parts[0].name : `where the problem has ${listOf(parts.map(describePart))}`;
        return meaning ? `#   ${kindOf(k)} ${label}: ${remark(meaning)}` : [];
      }),
    );
  }
}
