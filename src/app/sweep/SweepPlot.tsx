import { type KeyboardEvent, type MouseEvent, useMemo, useRef, useState } from "react";
import { remarksAt, valueText } from "../../check/sweep/report.ts";
import type { SweepPoint } from "../../check/sweep/types.ts";
import { outputText } from "../../check/tables.ts";
import { withParameter } from "../../problem/parameters.ts";
import { scopeOf } from "../../problem/scope.ts";
import { pixelIn } from "../../viewer/hooks/use-gestures.ts";
import { useSize } from "../../viewer/hooks/use-size.ts";
import { setIn } from "../model/paths.ts";
import { rangeOf } from "../model/sliders.ts";
import { useReading } from "../outputs/readings.ts";
import { edit, useWork } from "../state/work.ts";
import { type Chart, chartOf, MARGIN, nearestTo } from "./chart.ts";
import type { Curves } from "./use-sweep.ts";

interface Props {
  curves: Curves;
  output: string;
  logOutput: boolean;
  outdated: boolean;
}

/** The slider's ends are written down first, as when it is dragged: those of a plain number would follow its value. */
function moveSlider(name: string, value: number): void {
  const path = ["parameters", name];
  edit(
    (problem) => withParameter(setIn(problem, path, rangeOf(problem.parameters?.[name] ?? 0)), name, value),
    "sweep",
  );
}

function describe({ parameter }: Curves, output: string, point: SweepPoint): string {
  const value = point.outputs[output];
  return `${Number.isNaN(value) ? "no value" : outputText(value)} at ${parameter} = ${valueText(point.value)}`;
}

function Mark({ chart: { x, y }, point, floor }: { chart: Chart; point: SweepPoint; floor: number }) {
  const [across, up] = [x.at(point.value), y.at(point.outputs[y.name])];
  if (Number.isNaN(up)) return <path className="sweep-gap" d={`M${across - 3} ${floor - 3}l6 6m0 -6l-6 6`} />;
  if (point.warnings.length > 0) return <path className="sweep-warned" d={`M${across} ${up - 5}l5 9h-10z`} />;
  return <circle className="sweep-point" cx={across} cy={up} r={2.5} />;
}

/** The picture's own value. It is off the curve where the problem has several solutions, and the picture has another. */
function Pictured({ across, y }: { across: number; y: Chart["y"] }) {
  const { reading, current, midway } = useReading(y.name);
  const up = current && !midway && reading && "value" in reading ? y.at(reading.value) : Number.NaN;
  return Number.isFinite(up) && <circle className="sweep-pictured" cx={across} cy={up} r={6} />;
}

/** One output against the parameter. A click, or an arrow key, takes the slider to a point of the curve. */
export function SweepPlot({ curves, output, logOutput, outdated }: Props) {
  const { parameter } = curves;
  const host = useRef<HTMLDivElement>(null);
  const size = useSize(host);
  const chart = useMemo(() => chartOf(curves, output, logOutput, size), [curves, output, logOutput, size]);
  const { x, y, left, points, reference } = chart;
  const now = useWork(({ problem }) => scopeOf(problem).parameters?.[parameter] ?? Number.NaN);
  const [pointer, setPointer] = useState<number>();

  const under = (event: MouseEvent) => pixelIn(event.currentTarget, event)[0];
  const goTo = (point?: SweepPoint) => point && !outdated && moveSlider(parameter, point.value);
  const onKeyDown = (event: KeyboardEvent) => {
    const [below, above] = [points.findLast(({ value }) => value < now), points.find(({ value }) => value > now)];
    const targets = {
      ArrowLeft: below,
      ArrowDown: below,
      ArrowRight: above,
      ArrowUp: above,
      Home: points[0],
      End: points.at(-1),
    };
    if (!(event.key in targets)) return;
    event.preventDefault();
    goTo(targets[event.key as keyof typeof targets]);
  };

  const hovered = pointer === undefined || outdated ? undefined : nearestTo(pointer, chart);
  const told = outdated ? undefined : (hovered ?? points.find(({ value }) => value === now));
  const remarks = hovered && remarksAt(hovered).map(({ title, text }) => `${title}: ${text}`);
  const [floor, right] = [size.height - MARGIN.bottom, size.width - MARGIN.right];
  const inSight = x.at(now) >= left - 0.5 && x.at(now) <= right + 0.5;
  return (
    <div
      ref={host}
      className="sweep-plot"
      role="slider"
      tabIndex={0}
      aria-label={`${output} against ${parameter}`}
      aria-disabled={outdated}
      aria-valuenow={now}
      aria-valuemin={points[0]?.value}
      aria-valuemax={points.at(-1)?.value}
      aria-valuetext={told && describe(curves, output, told)}
      title={remarks?.join("\n")}
      onClick={(event) => goTo(nearestTo(under(event), chart))}
      onPointerMove={(event) => setPointer(under(event))}
      onPointerLeave={() => setPointer(undefined)}
      onKeyDown={onKeyDown}
    >
      <p className="sweep-caption" style={{ left }}>
        <strong>{output}</strong>
        <span>{told && describe(curves, output, told)}</span>
        {reference && <span className="sweep-key">{reference.source}</span>}
      </p>
      <svg {...size} aria-hidden>
        <path className="sweep-grid" d={y.ticks.map(({ value }) => `M${left} ${y.at(value)}H${right}`).join("")} />
        <path
          className="sweep-grid"
          d={x.ticks.map(({ value }) => `M${x.at(value)} ${MARGIN.top}V${floor}`).join("")}
        />
        {y.ticks.map(({ value, text }) => (
          <text key={value} x={left - 8} y={y.at(value) + 4} textAnchor="end">
            {text}
          </text>
        ))}
        {x.ticks.map(({ value, text }) => (
          <text key={value} x={x.at(value)} y={floor + 19} textAnchor="middle">
            {text}
          </text>
        ))}
        {hovered && <path className="sweep-hover" d={`M${x.at(hovered.value)} ${MARGIN.top}V${floor}`} />}
        {inSight && <path className="sweep-now" d={`M${x.at(now)} ${MARGIN.top - 4}V${floor + 4}`} />}
        <path className="sweep-curve" d={chart.curve} />
        {reference && <path className="sweep-reference" d={reference.path} />}
        {points.map((point) => (
          <Mark key={point.value} chart={chart} point={point} floor={floor} />
        ))}
        {inSight && !outdated && <Pictured across={x.at(now)} y={y} />}
      </svg>
    </div>
  );
}
