import type { ShapeSpec } from "../../problem/mesh-schema.ts";
import { DatumField } from "../controls/DatumField.tsx";
import { Row } from "../controls/Row.tsx";
import { CornerRows } from "./CornerRows.tsx";
import { PointRow } from "./PointRow.tsx";

/** The numbers that place a shape. */
export function ShapeNumbers({ shape, index }: { shape: ShapeSpec; index: number }) {
  const path = ["mesh", "shapes", index];
  if (shape.shape === "polygon" || shape.shape === "path") return <CornerRows shape={shape} index={index} />;
  return (
    <>
      {shape.shape === "rectangle" ? (
        <>
          <PointRow caption="Lower left" path={[...path, "min"]} />
          <PointRow caption="Upper right" path={[...path, "max"]} />
        </>
      ) : (
        <PointRow caption="Centre" path={[...path, "center"]} />
      )}
      {shape.shape === "ellipse" && <PointRow caption="Radii" path={[...path, "radii"]} />}
      {shape.shape === "disk" ? (
        <Row caption="Radius">
          <DatumField label="Radius" path={[...path, "radius"]} empty={0} />
        </Row>
      ) : (
        <Row caption="Turned by">
          <DatumField label="Rotation in degrees" path={[...path, "rotation"]} placeholder="0°" />
        </Row>
      )}
    </>
  );
}
