import { splitTag, type Tag } from "../../mesh/label-book.ts";
import type { ShapeSpec, ShapesSpec } from "../../problem/mesh-schema.ts";
import { DatumField } from "../controls/DatumField.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { Row } from "../controls/Row.tsx";
import { listOfLength } from "../model/data.ts";
import { setIn } from "../model/paths.ts";
import { remesh } from "../state/remesh.ts";
import { pinnedSpec } from "./shape-list.ts";
import { TagField } from "./TagField.tsx";

const RECTANGLE = ["Left side", "Right side", "Bottom side", "Top side"];

function sideNames(shape: ShapeSpec): string[] {
  if (shape.shape === "rectangle") return RECTANGLE;
  if (shape.shape === "polygon") return shape.points.map((_, k) => `Side ${k + 1}`);
  if (shape.shape !== "path") return listOfLength(shape.sides?.length ?? 0, (k) => `Arc ${k + 1}`);
  const closed = String(shape.segments.at(-1)?.to) === String(shape.start);
  return listOfLength(shape.segments.length + (closed ? 0 : 1), (k) => `Side ${k + 1}`);
}

/** What is seldom needed of a shape: its labels, and the size of the cells along it. */
export function ShapeLabels({ spec, index }: { spec: ShapesSpec; index: number }) {
  const shape = spec.shapes[index];
  const path = ["mesh", "shapes", index];
  const round = shape.shape === "disk" || shape.shape === "ellipse";
  const names = sideNames(shape);
  const set = (changes: Partial<ShapeSpec>) => {
    const all = pinnedSpec();
    return remesh(setIn(all, ["shapes", index], { ...all.shapes[index], ...changes }));
  };
  const setSide = (k: number, tag: Tag | undefined) => {
    const given = pinnedSpec().shapes[index].sides;
    const sides = names.map((_, j) => (j === k ? tag : given?.[j]) ?? null);
    set({ sides: round || sides.some((side) => side !== null) ? sides : undefined });
  };
  return (
    <details className="more">
      <summary>Labels and cell size</summary>
      <div className="stack">
        <Row caption="Outline">
          <TagField
            label="Label of the outline"
            path={[...path, "label"]}
            tag={{ label: shape.label, name: shape.name }}
            placeholder={String(index + 1)}
            onChange={(tag = {}) => set({ label: splitTag(tag).label, name: splitTag(tag).name })}
          />
        </Row>
        {shape.role !== "hole" && (
          <Row caption="Region">
            <TagField
              label="Label of the region"
              path={[...path, "region"]}
              tag={{ label: shape.region, name: shape.regionName }}
              onChange={(tag = {}) => set({ region: splitTag(tag).label, regionName: splitTag(tag).name })}
            />
          </Row>
        )}
        {round && (
          <Row caption="Equal arcs">
            <NumberField
              label="Number of labelled arcs"
              value={shape.sides?.length}
              placeholder="1"
              refuse={(n) => !(Number.isInteger(n) && n >= 1 && n <= 64) && "Enter a whole number from 1 to 64."}
              onChange={(n = 1) => set({ sides: n > 1 ? listOfLength(n, (k) => shape.sides?.[k] ?? null) : undefined })}
              optional
              deferred
            />
          </Row>
        )}
        {names.map((name, k) => (
          <Row key={name} caption={name}>
            <TagField
              label={`Label of ${name.toLowerCase()}`}
              path={[...path, "sides", k]}
              tag={shape.sides?.[k]}
              placeholder="as the outline"
              onChange={(tag) => setSide(k, tag)}
            />
          </Row>
        ))}
        <p className="hint">A label is a number, a name or both, as in “3 inlet”.</p>
        <Row caption="Cell size">
          <DatumField label="Cell size along the outline" path={[...path, "size"]} placeholder="as elsewhere" />
        </Row>
      </div>
    </details>
  );
}
