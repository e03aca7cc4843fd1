import { edgesOf } from "../../mesh/quadratic/edges.ts";
import { nodesOfSimplices } from "../../mesh/quadratic/quadratic.ts";
import { nodesOf } from "../../space/support.ts";
import { indices } from "../../support/numbers.ts";
import { useViewing } from "../context.ts";
import { type Camera, toPixel } from "../geometry/camera.ts";
import { type Domain, nodeOfCell } from "../geometry/domain.ts";
import { along, unit } from "../geometry/vectors.ts";
import { fitInspection } from "../picture/probe.ts";

/** A node of the result's mesh, and the node of the domain at which it is drawn. */
type Mark = [number: number, drawn: number];

function markOfNode(domain: Domain, node: number): Mark[] {
  const place = nodesOfSimplices(domain.source, domain.source.d).indexOf(node);
  const size = domain.lattice.ofNode.length;
  return place < 0 ? [] : [[node, nodeOfCell(domain, Math.floor(place / size), place % size)]];
}

/** The drawn nodes along each edge of a cell. */
function edgesOfCell({ source: { d }, lattice, latticeNodes }: Domain, cell: number): number[][] {
  const { steps, spots, pointAt } = lattice;
  return edgesOf(d).map(([a, b]) =>
    indices(steps + 1).map((k) => {
      const lambda = indices(d + 1).map((c) => (c === a ? 1 - k / steps : c === b ? k / steps : 0));
      return latticeNodes[cell * spots.each + pointAt(lambda)];
    }),
  );
}

/** Rings the inspected node, or outlines the inspected cell and numbers its nodes. */
export function InspectionMarks({ camera, nodes }: { camera: Camera; nodes: Float64Array }) {
  const { view, quantities, inks } = useViewing();
  const { domain } = quantities;
  const { source } = domain;
  const { node, cell } = fitInspection(domain, view.inspect);
  const ofCell =
    cell && Array.from(nodesOf(source, source.d, cell - 1), (n, i): Mark => [n, nodeOfCell(domain, cell - 1, i)]);
  const marks = ofCell || (node && source.dim > 1 ? markOfNode(domain, node - 1) : []);
  const pixelOf = (drawn: number) => toPixel(camera, [...nodes.subarray(3 * drawn, 3 * drawn + 3)]);
  const pixels = marks.map(([, drawn]) => pixelOf(drawn));
  const middle = pixels.reduce<number[]>((sum, pixel) => along(sum, 1 / pixels.length, pixel), [0, 1e-3]);
  const edges = (cell ? edgesOfCell(domain, cell - 1) : []).map((edge) => `M${edge.map(pixelOf).join("L")}`).join("");
  return (
    <g strokeLinecap="round" strokeLinejoin="round" textAnchor="middle" fontWeight={600}>
      <path d={edges} fill="none" stroke={inks.paper} strokeWidth={5} />
      <path d={edges} fill="none" stroke={inks.accent} strokeWidth={2.5} />
      {marks.map(([number], k) => {
        const [x, y] = along(pixels[k], 18, unit(along(pixels[k], -1, middle)));
        return (
          <g key={number} stroke={inks.paper}>
            <circle cx={pixels[k][0]} cy={pixels[k][1]} r={4} fill={inks.accent} strokeWidth={1.5} />
            <text x={x} y={y + 4} fill={inks.text} strokeWidth={3.5} paintOrder="stroke">
              {number + 1}
            </text>
          </g>
        );
      })}
    </g>
  );
}
