import type { MaterialSpec } from "../../problem/schema.ts";
import type { Path } from "../../support/errors.ts";
import { DatumField } from "../controls/DatumField.tsx";
import { Row } from "../controls/Row.tsx";
import { Select } from "../controls/Select.tsx";
import { editAt, useWork } from "../state/work.ts";

const YOUNG = [
  { key: "E", symbol: "E", caption: "stiffness", label: "Young's modulus E" },
  { key: "nu", symbol: "\\nu", caption: "Poisson", label: "Poisson's ratio ν" },
];

const LAME = [
  { key: "lambda", symbol: "\\lambda", caption: "Lamé", label: "Lamé's constant λ" },
  { key: "mu", symbol: "\\mu", caption: "shear", label: "Shear modulus μ" },
];

const PLANES = [
  ["strain", "Plane strain (a long body)"],
  ["stress", "Plane stress (a thin plate)"],
] as const;

export function MaterialForm({ material, path, dim }: { material: MaterialSpec; path: Path; dim: number }) {
  const axisymmetric = useWork((work) => work.problem.axisymmetric);
  return (
    <>
      {("E" in material ? YOUNG : LAME).map(({ key, symbol, caption, label }) => (
        <Row key={key} symbol={symbol} caption={caption}>
          <DatumField label={label} path={[...path, key]} empty={0} />
        </Row>
      ))}
      <Row symbol="e" caption="expansion">
        <DatumField label="Stress-free strain of expansion" path={[...path, "expansion"]} placeholder="0" />
      </Row>
      {"E" in material && ((dim === 2 && !axisymmetric) || material.plane) && (
        <Row caption="Model">
          <Select
            label="Plane model"
            value={material.plane ?? "strain"}
            options={PLANES}
            onChange={(plane) => editAt([...path, "plane"], plane)}
          />
        </Row>
      )}
    </>
  );
}
