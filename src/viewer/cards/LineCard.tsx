import { Download } from "lucide-react";
import { useMemo } from "react";
import { csvText } from "../../export/csv.ts";
import { coordinateNames } from "../../expression/tree.ts";
import { useViewing } from "../context.ts";
import { NumberInput } from "../controls/NumberInput.tsx";
import { exactAlong, type Line, profileAlong, valuesAlong } from "../picture/line.ts";
import { download, fileNameOf } from "../save/download.ts";
import { Card } from "./Card.tsx";
import { LinePlot } from "./LinePlot.tsx";

const SAMPLES = 801;

/** What is shown, along the line from A to B. */
export function LineCard({ line }: { line: Line }) {
  const { scene, shown, quantities, update, props, view } = useViewing();
  const { spots, points, distances } = useMemo(() => profileAlong(scene.body, line, SAMPLES), [scene.body, line]);
  const axes = coordinateNames(quantities.domain.mesh.dim).slice(0, 3);
  const profiles = shown.flatMap(({ field, title, expression }, picture) => {
    if (!field) return [];
    const exact = exactAlong(quantities, expression, spots);
    const { min, max, log } = field.scale;
    const range: [number, number] | undefined = props.series && !view.rescale ? [min, max] : undefined;
    return { picture, title, log, range, distances, values: valuesAlong(spots, field.values), exact };
  });
  const save = () => {
    const coordinates = axes.map((name, k) => [name, points.map((point) => point[k])] as const);
    const text = csvText([
      ["distance", distances],
      ...coordinates,
      ...profiles.map(({ title, values }) => [title, values] as const),
    ]);
    download(text, fileNameOf(props.problem, "-line.csv"));
  };
  const move = (end: number, point: number[]) => update({ line: end === 0 ? [point, line[1]] : [line[0], point] });
  const tools = (
    <>
      {["A", "B"].map((name, end) => (
        <span key={name} className="viewer-point">
          {name}
          {axes.map((axis, k) => (
            <NumberInput
              key={axis}
              label={`${axis} of ${name}`}
              value={line[end][k]}
              onChange={(x) => move(end, line[end].with(k, x))}
            />
          ))}
        </span>
      ))}
      <button
        type="button"
        className="viewer-button"
        aria-label="Save the line plot as CSV"
        disabled={props.preview}
        onClick={save}
      >
        <Download size={14} /> CSV
      </button>
    </>
  );
  return (
    <Card title="Line plot" tools={tools} onClose={() => update({ line: undefined })}>
      <div className="viewer-plots">
        {profiles.map(({ picture, ...profile }) => (
          <LinePlot key={picture} {...profile} />
        ))}
        {profiles.length === 0 && <p>Show a field to plot it along the line.</p>}
      </div>
    </Card>
  );
}
