import type { Point } from "../../../mesh/ellipse.ts";
import type { PlaneProjection } from "../../../viewer/props.ts";
import type { Tool } from "../drawing-state.ts";
import { Readout } from "../Readout.tsx";
import { lengthText } from "../svg-path.ts";

interface Props {
  tool: Tool;
  placed: Point[];
  /** Where the next point would go. */
  next?: Point;
  /** Of the disk that it would make. */
  radius?: number | false;
  /** The `points` of the outline so far. */
  outline: string;
  project: PlaneProjection;
}

/** The numbers that matter for the next point: where it is, or how large it makes the shape. */
function reading({ tool, placed: [first], radius, project }: Props, next: Point): string {
  const text = (lengths: number[], between: string) => lengths.map((x) => lengthText(x, project)).join(between);
  if (!first || tool === "polygon") return text(next, ", ");
  const span = next.map((x, k) => Math.abs(x - first[k]));
  return {
    rectangle: text(span, " × "),
    disk: `radius ${text([radius || 0], "")}`,
    ellipse: `radii ${text(span, ", ")}`,
  }[tool];
}

/** The shape in the making, and the point that a click would place. */
export function SketchMarks(props: Props) {
  const { tool, placed, next, outline, project } = props;
  const [x, y] = next ? project.toPixel(next) : [];
  const closes = tool === "polygon" && placed.length > 2;
  return (
    <g className="sketch">
      {next && <path className="guides" d={`M${x} 0V${project.height}M0 ${y}H${project.width}`} />}
      <polyline points={outline} />
      {[...placed.map(project.toPixel).entries()].map(([k, [cx, cy]]) => (
        <circle key={k} cx={cx} cy={cy} r={closes && k === 0 ? 7 : 4} />
      ))}
      {next && <circle className="next" cx={x} cy={y} r={4} />}
      {next && (
        <Readout at={next} project={project}>
          {closes && String(next) === String(placed[0]) ? "Close the polygon" : reading(props, next)}
        </Readout>
      )}
    </g>
  );
}
