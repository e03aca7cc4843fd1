import { Plus, X } from "lucide-react";
import { Fragment } from "react";
import type { ShapeSpec } from "../../problem/mesh-schema.ts";
import { scopeOf } from "../../problem/scope.ts";
import { Button } from "../controls/Button.tsx";
import { DatumField } from "../controls/DatumField.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { Row } from "../controls/Row.tsx";
import type { Datum } from "../model/data.ts";
import { setIn } from "../model/paths.ts";
import { useProblem } from "../state/work.ts";
import { PointRow } from "./PointRow.tsx";
import { reshaped, ringOf } from "./ring.ts";
import { addCorner, bendSide, pinnedSpec, removeCorner, setShape } from "./shape-list.ts";

type Cornered = Extract<ShapeSpec, { shape: "polygon" | "path" }>;

/** The corners of a polygon or a path, and between them the arcs of a path. */
export function CornerRows({ shape, index }: { shape: Cornered; index: number }) {
  const scope = scopeOf(useProblem());
  const path = ["mesh", "shapes", index];
  const ring = ringOf(shape, scope);
  const placeOf = (k: number) =>
    shape.shape === "polygon" ? ["points", k] : k > 0 ? ["segments", k - 1, "to"] : ["start"];
  // By way of the ring, since a closed path holds its first corner twice.
  const setCoordinate = (k: number, axis: number, datum: Datum) => {
    const next = reshaped(pinnedSpec().shapes[index], scope, (sides) => setIn(sides, [k, "from", axis], datum));
    setShape(index, next, `corner ${index} ${k} ${axis}`);
  };
  return (
    <>
      {[...ring.entries()].map(([k, { from, arc, through }]) => (
        <Fragment key={k}>
          <Row
            caption={`Corner ${k + 1}`}
            action={
              <IconButton
                icon={X}
                label={`Remove corner ${k + 1}`}
                disabled={ring.length < (shape.shape === "polygon" ? 4 : 3)}
                onClick={() => removeCorner(index, k)}
              />
            }
          >
            {["x", "y"].map((name, axis) => (
              <DatumField
                key={name}
                label={`Corner ${k + 1}, ${name}`}
                path={[...path, ...placeOf(k), axis]}
                value={from[axis]}
                empty={0}
                onChange={(datum = 0) => setCoordinate(k, axis, datum)}
              />
            ))}
          </Row>
          {through && <PointRow caption={`Side ${k + 1} through`} path={[...path, "segments", k, "through"]} />}
          {arc !== undefined && (
            <Row caption={`Side ${k + 1} bends`}>
              <DatumField
                label={`Bend of side ${k + 1} in degrees`}
                path={[...path, "segments", k, "arc"]}
                value={arc}
                empty={0}
                placeholder="0°"
                onChange={(datum = 0) => bendSide({ shape: index, side: k }, datum)}
              />
            </Row>
          )}
        </Fragment>
      ))}
      <Button tone="link" icon={Plus} onClick={() => addCorner({ shape: index, side: ring.length - 1 })}>
        Corner
      </Button>
    </>
  );
}
