import type { AdaptLevel } from "../../check/adapt.ts";
import type { SolverComparison } from "../../check/laboratory.ts";
import type { Study } from "../../check/study-types.ts";
import { solverTitle } from "../../check/tables.ts";
import type { Curve, PlotData } from "./plot-options.ts";

/** A straight line of this slope, passing a little below the point (x, y). */
const guide = (xs: number[], x: number, y: number, slope: number) => xs.map((at) => 0.7 * y * (at / x) ** slope);

export function studyPlot({ levels, orders, theory }: Study): PlotData | undefined {
  const known = levels.filter(({ L2 }) => L2).toReversed();
  if (known.length < 2) return undefined;
  const xs = known.map(({ h }) => h);
  const curves = (["H1", "L2"] as const).flatMap((norm, colour): Curve[] => {
    const values = known.map((level) => level[norm]);
    const order = orders[norm];
    if (order === null) return [{ title: norm, values, colour }];
    const line = guide(xs, xs[xs.length - 1], values[values.length - 1] ?? 0, theory[norm]);
    return [
      { title: `${norm}: order ${order.toFixed(2)}`, values, colour },
      { title: `theory: order ${theory[norm]}`, values: line, colour, dashed: true },
    ];
  });
  return { xTitle: "longest edge h", xs, logX: true, curves };
}

export function adaptPlot(levels: AdaptLevel[], d: number, degree: number): PlotData | undefined {
  if (levels.length < 2) return undefined;
  const xs = levels.map(({ nodes }) => nodes);
  const last = levels[levels.length - 1];
  const best = guide(xs, last.nodes, last.H1 ?? last.estimate, -degree / d);
  const curves: Curve[] = [
    ...(last.H1 === null ? [] : [{ title: "H1 error", values: levels.map(({ H1 }) => H1), colour: 0 }]),
    { title: "estimate", values: levels.map(({ estimate }) => estimate), colour: 1 },
    {
      title: `best slope: −${degree % d === 0 ? degree / d : `${degree}/${d}`}`,
      values: best,
      colour: 2,
      dashed: true,
    },
  ];
  return { xTitle: "nodes N", xs, logX: true, curves };
}

export function solverPlot({ method, runs }: SolverComparison): PlotData {
  const length = Math.max(2, ...runs.map(({ residuals }) => residuals.length));
  const curves = runs.map(({ preconditioner, residuals }, colour) => ({
    title: solverTitle(method, preconditioner),
    values: residuals,
    colour,
  }));
  return { xTitle: "iterations", xs: Array.from({ length }, (_, k) => k), curves };
}
