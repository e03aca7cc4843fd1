import { CellMap } from "../../space/cell-map.ts";
import { Field, measuresAt } from "../../space/field.ts";
import { shapeElement } from "../../space/support.ts";
import { type Domain, nodeOfCell } from "../geometry/domain.ts";
import { memo } from "../geometry/memo.ts";

/* Values at the domain's nodes that come from the true cells, not from the straight ones that are drawn. */

/** Values at the nodes of the source, at those of the domain. */
export function drawnValues(domain: Domain, values: Float64Array): Float64Array {
  const { source, lattice, latticeNodes } = domain;
  if (!source.quadratic) return domain.spread(values);
  const atSpots = new Field(source, values).at(lattice.spots);
  const drawn = new Float64Array(domain.nodeCount).fill(Number.NaN);
  for (let spot = 0; spot < atSpots.length; spot++) drawn[latticeNodes[spot]] = atSpots[spot];
  return drawn;
}

const measuresOf = memo(({ source, lattice }: Domain) => {
  const centre = new Float64Array(source.d + 1).fill(1 / (source.d + 1));
  return measuresAt(source, { ...lattice.spots, each: 1, lambda: centre });
});

/**
 * Values at the lattice's spots, which jump from cell to cell. At a node they become the mean over the cells of its zone,
 * weighted by measure; or with `perCell`, the mean over the corners of each drawn cell.
 */
export function settled(domain: Domain, atSpots: Float64Array, perCell: boolean): Float64Array {
  const { latticeNodes, lattice, cells, cellZone, mesh } = domain;
  const { each } = lattice.spots;
  const sums = new Float64Array(domain.nodeCount);
  if (perCell) {
    const means = new Float64Array(cellZone.length);
    for (let cell = 0; cell < means.length; cell++) {
      const first = Math.floor(cell / lattice.pieces) * each;
      for (let spot = first; cell % lattice.pieces === 0 && spot < first + each; spot++)
        sums[latticeNodes[spot]] = atSpots[spot];
      for (let i = 0; i <= mesh.d; i++) means[cell] += sums[cells[cell * (mesh.d + 1) + i]] / (mesh.d + 1);
    }
    return means;
  }
  const measures = measuresOf(domain);
  const weights = new Float64Array(sums.length);
  for (let spot = 0; spot < atSpots.length; spot++) {
    if (Number.isNaN(atSpots[spot])) continue;
    const measure = measures[Math.floor(spot / each)];
    sums[latticeNodes[spot]] += measure * atSpots[spot];
    weights[latticeNodes[spot]] += measure;
  }
  for (let node = 0; node < sums.length; node++) sums[node] /= weights[node];
  return sums;
}

/** The gradient of the quadratic that has these values at each cell's own nodes, an array a component. */
export function quadraticGradient(domain: Domain, nodal: Float64Array, perCell: boolean): Float64Array[] {
  const { source, lattice } = domain;
  const { d, dim } = source;
  const { members, each, lambda } = lattice.spots;
  const element = shapeElement(source, d);
  const map = new CellMap(source, d);
  const gradient = Array.from({ length: dim }, () => new Float64Array(members.length * each));
  const rises = new Float64Array(element.size);
  const rates = new Float64Array(d + 1);
  for (let cell = 0, spot = 0; cell < members.length; cell++) {
    map.load(cell);
    for (let i = 1; i < rises.length; i++)
      rises[i] = nodal[nodeOfCell(domain, cell, i)] - nodal[nodeOfCell(domain, cell, 0)];
    for (let at = 0; at < lambda.length; at += d + 1, spot++) {
      map.moveTo(lambda, at);
      rates.fill(0);
      for (let i = 1; i < rises.length; i++) {
        rates[element.from[i]] += rises[i] * element.slopeFrom(i, lambda, at);
        rates[element.to[i]] += rises[i] * element.slopeTo(i, lambda, at);
      }
      for (let a = 0; a <= d; a++)
        for (let p = 0; p < dim; p++) gradient[p][spot] += rates[a] * map.gradients[a * dim + p];
    }
  }
  return gradient.map((component) => settled(domain, component, perCell));
}
