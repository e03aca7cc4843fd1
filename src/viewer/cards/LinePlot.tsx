import { useRef, useState } from "react";
import { clamp } from "../../support/numbers.ts";
import { colourScale, extremesOf } from "../colour/colour-scale.ts";
import { linearTicks, numberText, valueText } from "../colour/ticks.ts";
import { useViewing } from "../context.ts";
import { type Axis, textWidth, ticksAcross, valueAxis } from "../figure/axis.ts";
import { Plot } from "../figure/Plot.tsx";
import { pixelIn } from "../hooks/use-gestures.ts";
import { useSize } from "../hooks/use-size.ts";

export interface Profile {
  title: string;
  log: boolean;
  /** Holds the axis still while the picture moves. */
  range?: [number, number];
  distances: Float64Array;
  values: Float64Array;
  exact?: Float64Array;
}

/** One quantity against the distance from A. Pointing at it reads off a value. */
export function LinePlot({ title, log, range, distances, values, exact }: Profile) {
  const { inks } = useViewing();
  const host = useRef<HTMLDivElement>(null);
  const size = useSize(host);
  const [pointer, setPointer] = useState<number>();
  const length = distances[distances.length - 1] || 1;
  const scale = colourScale(values, { log, range });
  const y = valueAxis(title, scale, size.height, exact);
  const left = textWidth(y.ticks) + 18;
  const span = Math.max(1, size.width - left - 16);
  const x: Axis = {
    name: "distance",
    ticks: ticksAcross(span, (count) => linearTicks(0, length, count)),
    at: (distance) => left + (span * distance) / length,
  };
  const pointed =
    pointer === undefined ? -1 : distances.findIndex((d) => x.at(d) >= clamp(pointer, left, left + span - 0.01));
  const [least, most] = extremesOf(scale);
  const summary =
    scale.data[0] <= scale.data[1]
      ? `${title} runs from ${least} to ${most} along the line.`
      : "The line misses the mesh.";
  return (
    <div
      ref={host}
      className="viewer-plot"
      onPointerMove={(event) => setPointer(pixelIn(event.currentTarget, event)[0])}
      onPointerLeave={() => setPointer(undefined)}
    >
      {scale.data[0] > scale.data[1] ? (
        <p>{summary}</p>
      ) : (
        <svg {...size} role="img" aria-label={summary}>
          <Plot
            x={x}
            y={y}
            {...size}
            curve={{ xs: distances, ys: values }}
            exact={exact && { xs: distances, ys: exact }}
          />
          {Number.isFinite(y.at(values[pointed])) && Number.isFinite(values[pointed]) && (
            <g fill={inks.text}>
              <circle cx={x.at(distances[pointed])} cy={y.at(values[pointed])} r={4} fill={inks.accent} />
              <text
                x={clamp(x.at(distances[pointed]), 70, size.width - 70)}
                y={y.at(values[pointed]) - 10}
                textAnchor="middle"
                stroke={inks.paper}
                strokeWidth={4}
                paintOrder="stroke"
              >
                {`${valueText(values[pointed], scale.data, 4)} at ${numberText(distances[pointed], length / 1000)}`}
              </text>
            </g>
          )}
        </svg>
      )}
    </div>
  );
}
