import { coordinateNames } from "../../expression/tree.ts";
import type { MeshSpec } from "../../problem/mesh-schema.ts";
import { LIMITS } from "../../support/limits.ts";
import { DatumList } from "../controls/DatumList.tsx";
import { Row } from "../controls/Row.tsx";
import { Select } from "../controls/Select.tsx";
import { type Datum, listOfLength } from "../model/data.ts";
import { switchKind, switchMesh } from "./switches.ts";

/** Cells along an axis for a box of each dimension that solves at once. */
const CELLS = [60, 40, 14, 6, 3, 2, 2, 1];

export function BoxForm({ spec }: { spec: Extract<MeshSpec, { type: "box" }> }) {
  const d = Math.min(spec.cells.length, LIMITS.dimension);
  const axes = coordinateNames(d);
  const dimensions = listOfLength(LIMITS.dimension, (k) => k + 1);

  const setDimension = (next: number) => {
    const padded = (list: Datum[] | undefined, fill: number) => list && listOfLength(next, (k) => list[k] ?? fill);
    const cells = listOfLength(next, () => CELLS[next - 1]);
    switchKind(spec, { type: "box", cells, min: padded(spec.min, 0), max: padded(spec.max, 1) });
  };
  const setMap = (dim: number) =>
    switchMesh({
      from: `map ${d} ${spec.map?.length ?? 0}`,
      to: `map ${d} ${dim}`,
      sameLabels: true,
      mesh(_, last) {
        const { map, join } = last?.type === "box" && !spec.map ? last : spec;
        const kept = last?.type === "box" ? last.map : undefined;
        const mapped = listOfLength(dim, (k) => map?.[k] ?? kept?.[k] ?? axes[k] ?? 0);
        return { ...spec, map: dim ? mapped : undefined, join: dim ? join : undefined };
      },
    });

  return (
    <>
      <Row caption="Dimension">
        <Select
          label="Dimension"
          value={d}
          options={dimensions.map((k) => [k, `${k}D`] as const)}
          onChange={setDimension}
        />
      </Row>
      {(["min", "max", "cells"] as const).map((key, k) => (
        <Row key={key} caption={["From", "To", "Cells"][k]} columns={Math.min(4, d)}>
          <DatumList
            label={["Lowest corner", "Highest corner", "Cells"][k]}
            path={["mesh", key]}
            names={axes}
            empty={Math.min(k, 1)}
            required={key === "cells"}
          />
        </Row>
      ))}
      <Row caption="Map the nodes">
        <Select
          label="Map of the nodes"
          value={spec.map?.length ?? 0}
          options={[[0, "No"], ...dimensions.slice(d - 1, Math.max(3, d + 1)).map((k) => [k, `Into ${k}D`] as const)]}
          onChange={setMap}
        />
      </Row>
      {spec.map && (
        <Row caption="New position" columns={1}>
          <DatumList label="Map" path={["mesh", "map"]} names={coordinateNames(spec.map.length)} required />
        </Row>
      )}
    </>
  );
}
