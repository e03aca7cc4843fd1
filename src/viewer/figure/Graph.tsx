import { useMemo } from "react";
import { nodeCount, type Part, range } from "../../mesh/mesh.ts";
import { useViewing } from "../context.ts";
import { type Camera, toWorld } from "../geometry/camera.ts";
import { type Domain, nodeOfCell } from "../geometry/domain.ts";
import { memo } from "../geometry/memo.ts";
import { gather, pointAt, type Spot, valueAt } from "../geometry/piece.ts";
import type { Size } from "../hooks/use-size.ts";
import { labelColour } from "../label-colours.ts";
import { exactAlong, spotsAlong } from "../picture/line.ts";
import type { Shown } from "../picture/shown.ts";
import { type Axis, pathOf, planeAxes, valueAxis } from "./axis.ts";
import { stripOf } from "./layout.ts";
import { PinMarks } from "./PinMarks.tsx";
import { Plot } from "./Plot.tsx";

interface Props extends Size {
  shown: Shown;
  camera: Camera;
  probed?: Spot;
  lit?: Part;
}

const SAMPLES = 600;

/** Both ends of each cell from left to right, as nodes and as their cells. */
const endsOf = memo(({ points, cells, cellZone }: Domain) => {
  const left = (cell: number) => Math.min(points[cells[2 * cell]], points[cells[2 * cell + 1]]);
  const order = range(0, cellZone.length).sort((a, b) => left(a) - left(b));
  const owners = cells.map((_, end) => order[end >> 1]);
  const nodes = owners.map((cell, end) => cells[2 * cell + ((end & 1) ^ Number(points[cells[2 * cell]] > left(cell)))]);
  return { owners, nodes, xs: gather(points, nodes) };
});

/** Those of the drawn nodes that the elements have. */
const ownNodesOf = memo((domain: Domain) => {
  const { spots, ofNode } = domain.lattice;
  return new Set([...spots.members].flatMap((cell) => ofNode.map((_, i) => nodeOfCell(domain, cell, i))));
});

/** A 1D solution as a curve, over a strip that shows the mesh and its labels. */
export function Graph({ shown, camera, probed, lit, ...size }: Props) {
  const { quantities, scene, inks, view } = useViewing();
  const { domain } = quantities;
  const { mesh } = domain;
  const { field } = shown;
  const { owners, nodes, xs } = endsOf(domain);
  const ys = useMemo(
    () => (field ? gather(field.values.data, field.values.perCell ? owners : nodes) : []),
    [field, owners, nodes],
  );
  const from = Math.max(domain.min[0], toWorld(camera, [0, 0])[0]);
  const to = Math.min(domain.max[0], toWorld(camera, [size.width, 0])[0]);
  const exact = useMemo(() => {
    const ys = exactAlong(quantities, shown.expression, spotsAlong(scene.body, [[from], [to]], SAMPLES));
    return ys && { xs: ys.map((_, i) => from + ((to - from) * i) / (SAMPLES - 1)), ys };
  }, [quantities, scene.body, shown.expression, from, to]);

  const { x } = planeAxes(camera, size);
  const strip = stripOf(shown, size.height);
  const level: Axis = { name: "", ticks: [], at: (value) => strip + value };
  const y = field ? valueAxis(shown.title, field.scale, size.height, exact?.ys) : level;
  const roomy = (camera.scale * 2 * domain.radius) / nodeCount(domain.source) > 5;
  const dots = [];
  for (let i = 0; roomy && view.edges !== false && i < xs.length; i++) {
    if (!ownNodesOf(domain).has(nodes[i])) continue;
    const [px, py] = [x.at(xs[i]), y.at(ys[i] ?? 0)];
    if (px >= 0 && px <= size.width && Number.isFinite(py)) dots.push(`M${px.toFixed(1)} ${py.toFixed(1)}h0`);
  }
  const marked = mesh.parts.filter((part) => !field || view.boundaries || part === lit);
  const outlineOf = ({ dimension, members }: Part) => {
    if (dimension === 0)
      return Array.from(members, (s) => `M${x.at(mesh.points[mesh.simplices[0][s]])} ${strip}h0`).join("");
    const inside = new Set(members);
    const on = Array.from(owners, (cell) => (inside.has(cell) ? 0 : Number.NaN));
    return pathOf(xs, on, x, level, size.width);
  };
  const onCurve = ([place]: number[]): [number, number] => {
    const [spot] = spotsAlong(scene.body, [[place], [place]], 2);
    const height = spot && field ? y.at(valueAt(spot, field.values)) : Number.NaN;
    return [x.at(place), Number.isFinite(height) ? height : strip];
  };
  return (
    <>
      <Plot x={x} y={y} {...size} curve={{ xs, ys }} exact={exact} axes={view.axes} />
      <g fill="none" strokeLinecap="round">
        {marked
          .toSorted((a, b) => b.dimension - a.dimension)
          .map((part) => (
            <path
              key={`${part.dimension} ${part.label}`}
              d={outlineOf(part)}
              stroke={labelColour(mesh, part)}
              strokeWidth={(part.dimension === 0 ? 12 : 6) + (part === lit ? 5 : 0)}
            />
          ))}
        <path d={dots.join("")} stroke={field ? inks.curve : inks.outline} strokeWidth={field ? 6.5 : 4} />
      </g>
      <PinMarks pixelOf={onCurve} width={size.width} />
      {probed && field && Number.isFinite(y.at(valueAt(probed, field.values))) && (
        <circle
          cx={x.at(pointAt(probed, domain)[0])}
          cy={y.at(valueAt(probed, field.values))}
          r={5}
          fill={inks.accent}
        />
      )}
    </>
  );
}
