import { type PointerEvent, useMemo, useRef } from "react";
import { colourScale, extremesOf, fractionOf } from "../../viewer/colour/colour-scale.ts";
import { linearTicks } from "../../viewer/colour/ticks.ts";
import { type Axis, pathOf, textWidth, ticksAcross } from "../../viewer/figure/axis.ts";
import { pixelIn } from "../../viewer/hooks/use-gestures.ts";
import { useSize } from "../../viewer/hooks/use-size.ts";
import { seek, usePlayer } from "./player.ts";
import type { Run } from "./run.ts";
import { frameAt } from "./show.ts";

const MARGIN = { top: 20, right: 14, bottom: 20 };

function chartOf({ reel, start, outcome }: Run, name: string, width: number, height: number) {
  const values = Float64Array.from(reel.history.get(name) ?? []);
  const scale = colourScale(values, {});
  const { times } = reel;
  const [from, to] = [times[0], (outcome ? undefined : start.to) ?? times[times.length - 1]];
  const rise = height - MARGIN.top - MARGIN.bottom;
  const y: Axis = {
    name,
    ticks: linearTicks(scale.min, scale.max, 3),
    at: (value) => MARGIN.top + rise * (Number.isFinite(value) ? 1 - fractionOf(scale, value) : Number.NaN),
  };
  const left = textWidth(y.ticks) + 14;
  const span = Math.max(1, width - left - MARGIN.right);
  const x: Axis = {
    name: "t",
    ticks: ticksAcross(span, (count) => linearTicks(from, to, count)),
    at: (time) => left + (span * (time - from)) / (to - from || 1),
  };
  const summary = scale.data[0] <= scale.data[1] ? `from ${extremesOf(scale).join(" to ")}` : "with no value";
  return { x, y, left, summary, curve: pathOf(times, values, x, y, width) };
}

/** One output against time, with the frame on show marked. A press goes to that instant. */
function OutputPlot({ run, name }: { run: Run; name: string }) {
  const host = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(host);
  const news = usePlayer((player) => player.news);
  const frame = usePlayer(({ place }) => frameAt(run, place));
  // biome-ignore lint/correctness/useExhaustiveDependencies: the run's history grows in place, and `news` counts that
  const { x, y, left, summary, curve } = useMemo(
    () => chartOf(run, name, width, height),
    [run, news, name, width, height],
  );
  const scrub = (event: PointerEvent) => {
    if (event.buttons !== 1) return;
    const [pixel] = pixelIn(event.currentTarget, event);
    const gap = ({ time }: typeof frame) => Math.abs(x.at(time) - pixel);
    seek(run.reel.frames.reduce((best, next) => (gap(next) < gap(best) ? next : best)).number);
  };
  const [across, up] = [x.at(frame.time), y.at(frame.outputs[name])];
  return (
    <div ref={host} className="history-plot" onPointerDown={scrub} onPointerMove={scrub}>
      <svg width={width} height={height} role="img" aria-label={`${name} against time, ${summary}`}>
        <path
          className="history-grid"
          d={y.ticks.map(({ value }) => `M${left} ${y.at(value)}H${width - MARGIN.right}`).join("")}
        />
        {y.ticks.map(({ value, text }) => (
          <text key={value} x={left - 6} y={y.at(value) + 4} textAnchor="end">
            {text}
          </text>
        ))}
        {x.ticks.map(({ value, text }) => (
          <text key={value} x={x.at(value)} y={height - 5} textAnchor="middle">
            {text}
          </text>
        ))}
        <text className="history-name" x={left} y={12}>
          {name}
        </text>
        <path className="history-curve" d={curve} />
        <path className="history-now" d={`M${across} ${MARGIN.top}V${height - MARGIN.bottom}`} />
        {Number.isFinite(up) && <circle cx={across} cy={up} r={3.5} />}
      </svg>
    </div>
  );
}

/** A plot for each output, since they seldom share a unit. */
export function History({ run }: { run: Run }) {
  const names = usePlayer(() => JSON.stringify([...run.reel.history.keys()]));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls when there are many, and keys must reach it
    <section className="history" aria-label="Outputs against time" tabIndex={0}>
      {(JSON.parse(names) as string[]).map((name) => (
        <OutputPlot key={name} run={run} name={name} />
      ))}
    </section>
  );
}
