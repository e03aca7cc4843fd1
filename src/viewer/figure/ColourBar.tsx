import { memo, useId } from "react";
import { clamp } from "../../support/numbers.ts";
import { coloursOf, extremesOf, fractionOf, ticksOf } from "../colour/colour-scale.ts";
import { useViewing } from "../context.ts";
import type { Paint } from "../picture/shown.ts";
import { CHARACTER, ticksAcross } from "./axis.ts";
import type { Layout } from "./layout.ts";

interface Props {
  title: string;
  paint: Paint;
  layout: Layout;
  /** The value under the pointer. */
  probed?: number;
}

const THICKNESS = 14;
const STOPS = 33;

/** New values seldom change these, and they are most of the bar's elements. */
const Stops = memo(({ colours }: { colours: string[] }) =>
  colours
    .map((colour, k) => ({ colour, offset: k / (colours.length - 1) }))
    .map(({ colour, offset }) => <stop key={offset} offset={offset} stopColor={colour} />),
);

export function ColourBar({ title, paint: { scale }, layout: { pane, stage, barBelow }, probed }: Props) {
  const { inks } = useViewing();
  const gradient = useId().replaceAll(/\W/g, "");
  const length = barBelow ? Math.min(440, pane.width - 56) : clamp(pane.height - 130, 40, 380);
  const [left, top] = barBelow
    ? [(pane.width - length) / 2, stage.height + 30]
    : [stage.width + 20, (pane.height - length) / 2 + 10];
  const ticks = barBelow
    ? ticksAcross(length, (count) => ticksOf(scale, 1.3 * count))
    : ticksOf(scale, Math.max(length > 100 ? 4 : 2, length / 55));
  /** The pixel at a value, `across` from the bar's first side. */
  const at = (value: number, across: number) => {
    const along = length * clamp(fractionOf(scale, value), 0, 1);
    return barBelow ? { x: along, y: across } : { x: across, y: length - along };
  };
  const dash = (value: number, from: number, to: number) =>
    `M${Object.values(at(value, from))}L${Object.values(at(value, to))}`;
  const [least, most] = extremesOf(scale);
  const room = barBelow ? length / 2 : pane.width - left - 6;
  const name = title.length > 36 ? `${title.slice(0, 35)}…` : title;
  const crowded = barBelow && CHARACTER * (name + least + most).length + 24 > length;
  const extremes = scale.min < scale.max && scale.data[0] <= scale.data[1] && !crowded;
  const fitted = (text: string) => (CHARACTER * text.length > room ? { x: room, textAnchor: "end" as const } : {});
  return (
    <g className="viewer-bar" transform={`translate(${Math.round(left)} ${Math.round(top)})`} fill={inks.text}>
      <linearGradient id={gradient} x1={0} y1={barBelow ? 0 : 1} x2={barBelow ? 1 : 0} y2={0}>
        <Stops colours={coloursOf(scale, STOPS)} />
      </linearGradient>
      <rect
        width={barBelow ? length : THICKNESS}
        height={barBelow ? THICKNESS : length}
        rx={3}
        fill={`url(#${gradient})`}
      />
      <path d={ticks.map(({ value }) => dash(value, THICKNESS, THICKNESS + 4)).join("")} stroke={inks.muted} />
      {ticks.map(({ value, text }) => (
        <text
          key={value}
          className="viewer-tick"
          {...at(value, THICKNESS + (barBelow ? 13 : 8))}
          dy={4}
          textAnchor={barBelow ? "middle" : "start"}
        >
          {text}
        </text>
      ))}
      {probed !== undefined && Number.isFinite(fractionOf(scale, probed)) && (
        <path d={dash(probed, -4, THICKNESS + 4)} stroke={inks.text} strokeWidth={2} />
      )}
      <g stroke={inks.paper} strokeWidth={3} paintOrder="stroke" strokeLinejoin="round">
        <text
          className="viewer-title"
          y={barBelow ? -8 : -32}
          fontSize={13}
          fontWeight={600}
          {...(barBelow ? {} : fitted(`${name} `))}
        >
          {name}
        </text>
        {extremes && (
          <g fill={inks.muted} fontSize={11}>
            {barBelow ? (
              <text x={length} y={-8} textAnchor="end">{`${least} to ${most}`}</text>
            ) : (
              <>
                <text y={-13} {...fitted(`max${most}`)}>{`max ${most}`}</text>
                <text y={length + 21} {...fitted(`min${least}`)}>{`min ${least}`}</text>
              </>
            )}
          </g>
        )}
      </g>
    </g>
  );
}
