import { coordinateNames } from "../../expression/tree.ts";
import { type Mesh, partsOf } from "../../mesh/mesh.ts";
import { isSpectral, type OutputSpec } from "../../problem/output-schema.ts";
import { indices } from "../../support/numbers.ts";
import { DatumField } from "../controls/DatumField.tsx";
import { LabelChips } from "../controls/LabelChips.tsx";
import { Row } from "../controls/Row.tsx";
import { Select } from "../controls/Select.tsx";
import { editAt } from "../state/work.ts";

interface Props {
  name: string;
  spec: Exclude<OutputSpec, string | number>;
  mesh: Mesh;
}

const partsCalled = (d: number, dimension: number) =>
  ["Regions", "Boundaries"][d - dimension] ?? (dimension === 0 ? "Points" : "Edges");

/** Where an output is read: its point, or its labels. */
export function OutputPlace({ name, spec, mesh }: Props) {
  const path = ["outputs", name];
  if (isSpectral(spec)) return null;
  if ("at" in spec) {
    const move = (p: number, x: string | number = 0) =>
      editAt(
        [...path, "at"],
        indices(mesh.dim).map((k) => (k === p ? x : (spec.at[k] ?? 0))),
      );
    return (
      <Row caption="At">
        {coordinateNames(mesh.dim).map((axis, p) => (
          <DatumField
            key={axis}
            label={`${axis} of ${name}`}
            path={[...path, "at", p]}
            value={spec.at[p]}
            empty={0}
            onChange={(x) => move(p, x)}
          />
        ))}
      </Row>
    );
  }
  const flux = "flux" in spec;
  const usual = flux ? mesh.d - 1 : mesh.d;
  const { dimension = usual } = spec;
  const all = (k: number) => partsOf(mesh, k).map((part) => part.name ?? part.label);
  const dimensions = indices(usual + 1).filter((k) => k === dimension || all(k).length > 0);
  const choose = (k: number) =>
    editAt(path, { ...spec, dimension: k === usual ? undefined : k, labels: flux ? all(k).slice(0, 1) : undefined });
  return (
    <>
      {dimensions.length > 1 && (
        <Row caption={flux ? "Through" : "Over"}>
          <Select
            label={`Parts for ${name}`}
            value={dimension}
            options={dimensions.toReversed().map((k) => [k, partsCalled(mesh.d, k)])}
            onChange={choose}
          />
        </Row>
      )}
      <Row caption={dimensions.length > 1 ? "Labels" : "Through"}>
        <LabelChips
          label={`Labels of ${name}`}
          mesh={mesh}
          dimension={dimension}
          labels={spec.labels}
          onChange={(labels) => editAt([...path, "labels"], labels ?? (flux ? all(dimension) : undefined))}
        />
      </Row>
      {flux && partsOf(mesh, mesh.d).length > 1 && (
        <Row caption="Into">
          <Select<string | number>
            label={`Region of ${name}`}
            value={spec.region ?? ""}
            options={[["", "The whole domain"], ...all(mesh.d).map((region) => [region, `Region ${region}`] as const)]}
            onChange={(region) => editAt([...path, "region"], region === "" ? undefined : region)}
          />
        </Row>
      )}
    </>
  );
}
