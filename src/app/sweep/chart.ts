import type { SweepPoint } from "../../check/sweep/types.ts";
import { referenceOf } from "../../check/tables.ts";
import { withParameter } from "../../problem/parameters.ts";
import { extent } from "../../support/numbers.ts";
import { type ColourScale, colourScale, fractionOf, ticksOf } from "../../viewer/colour/colour-scale.ts";
import { type Axis, textWidth, ticksAcross } from "../../viewer/figure/axis.ts";
import type { Size } from "../../viewer/hooks/use-size.ts";
import { complaintOf } from "../../viewer/quantities/quantities.ts";
import type { Curves } from "./use-sweep.ts";

export const MARGIN = { top: 28, right: 18, bottom: 26 };

/** With fewer, a narrow plot may be left with a single number on its axis, and so with no scale. */
const LEAST_TICKS = 3;

export interface Chart {
  x: Axis;
  y: Axis;
  left: number;
  /** In rising order of the parameter. */
  points: SweepPoint[];
  curve: string;
  /** The published or exact values, where the output names some. */
  reference?: { source: string; path: string };
}

/** An axis is logarithmic only if that leaves no value out. */
function scaleOf(values: number[], log: boolean): ColourScale {
  return colourScale(Float64Array.from(values), { log: log && extent(values)[0] > 0 });
}

function referencesOf({ problem, parameter }: Curves, output: string, points: SweepPoint[]) {
  return points.map(({ value }) => {
    const reference = () => referenceOf(withParameter(problem, parameter, value), output);
    return complaintOf(reference) ? undefined : reference();
  });
}

/** The parameter's axis spans all the values from the start, so that the curve fills in without moving sideways. */
export function chartOf(curves: Curves, output: string, logOutput: boolean, { width, height }: Size): Chart {
  const points = curves.points.toSorted((a, b) => a.value - b.value);
  const ours = points.map(({ outputs }) => outputs[output]);
  const references = referencesOf(curves, output, points);
  const theirs = references.map((reference) => reference?.value ?? Number.NaN);
  const up = scaleOf([...ours, ...theirs], logOutput);
  const rise = Math.max(1, height - MARGIN.top - MARGIN.bottom);
  const y: Axis = {
    name: output,
    ticks: ours.some(Number.isFinite) ? ticksOf(up, Math.max(LEAST_TICKS, rise / 36)) : [],
    at: (value) => MARGIN.top + rise * (Number.isFinite(value) ? 1 - fractionOf(up, value) : Number.NaN),
  };
  const across = scaleOf(curves.values, curves.logarithmic);
  const left = textWidth(y.ticks) + 18;
  const span = Math.max(1, width - left - MARGIN.right);
  const x: Axis = {
    name: curves.parameter,
    ticks: ticksAcross(span, (count) => ticksOf(across, Math.max(LEAST_TICKS, count))),
    at: (value) => left + span * fractionOf(across, value),
  };
  const line = (values: number[]) => {
    const pen = (k: number) => (Number.isFinite(values[k - 1]) ? "L" : "M");
    const strokes = values.map((value, k) => `${pen(k)}${x.at(points[k].value)} ${y.at(value)}`);
    return strokes.filter((_, k) => Number.isFinite(values[k])).join("");
  };
  const source = references.find(Boolean)?.source;
  return { x, y, left, points, curve: line(ours), reference: source ? { source, path: line(theirs) } : undefined };
}

export function nearestTo(pixel: number, { x, points }: Chart): SweepPoint | undefined {
  const gap = ({ value }: SweepPoint) => Math.abs(x.at(value) - pixel);
  return points.reduce<SweepPoint | undefined>(
    (best, next) => (best && gap(best) <= gap(next) ? best : next),
    undefined,
  );
}
