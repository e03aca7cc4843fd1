import { useViewing } from "../context.ts";

/** A generous width for a letter, in pixels. */
const LETTER = 8;
/** The height of a line. With less room above the mark, the name stands level with it. */
const LINE = 12;

interface Props {
  name: string;
  pixel: [number, number];
  /** Pixels from the mark's middle to the text. */
  gap: number;
  /** Of the picture. Near its right edge the name goes to the left of the mark. */
  width: number;
}

export function MarkName({ name, pixel: [x, y], gap, width }: Props) {
  const { inks } = useViewing();
  const flipped = x + gap + LETTER * (name.length + 1) > width;
  return (
    <text
      x={x + (flipped ? -gap : gap)}
      y={y - gap < LINE ? y + 4 : y + 1 - gap}
      textAnchor={flipped ? "end" : "start"}
      fontWeight={600}
      fill={inks.text}
      stroke={inks.paper}
      strokeWidth={3.5}
      strokeLinejoin="round"
      paintOrder="stroke"
    >
      {name}
    </text>
  );
}
