import { Layers } from "lucide-react";
import { useMemo } from "react";
import { CAP_NAMES } from "../../mesh/extrude.ts";
import { bounds, type Mesh, type Part, partsOf } from "../../mesh/mesh.ts";
import type { MeshSpec } from "../../problem/mesh-schema.ts";
import { Checkbox } from "../controls/Checkbox.tsx";
import { DatumField } from "../controls/DatumField.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { setIn } from "../model/paths.ts";
import { remesh } from "../state/remesh.ts";
import { useMesh } from "../state/solution.ts";
import { extruded, flattened } from "./extruded.ts";
import { kindOfMesh, switchMesh } from "./switches.ts";
import { TagField } from "./TagField.tsx";

const PATH = ["mesh", "extrude"];

/** The boundaries that have both level facets and upright ones. */
function wallsWithCaps(mesh: Mesh): Part[] {
  const height = (facet: number, corner: number) => mesh.points[3 * mesh.simplices[2][3 * facet + corner] + 2];
  const level = (facet: number) => height(facet, 0) === height(facet, 1) && height(facet, 0) === height(facet, 2);
  return partsOf(mesh, 2).filter(({ members }) => members.some(level) && !members.every(level));
}

export function ExtrusionForm({ spec }: { spec: MeshSpec }) {
  const mesh = useMesh();
  const { extrude } = spec;
  const shared = useMemo(() => (mesh?.d === 3 && mesh.dim === 3 ? wallsWithCaps(mesh) : []), [mesh]);
  if (!extrude && (mesh?.dim !== 2 || mesh.d !== 2)) return null;
  const regions = mesh ? partsOf(mesh, mesh.d).map(({ label }) => String(label)) : [];

  const toggle = (on: boolean) => {
    const { min, max } = mesh ? bounds(mesh) : { min: [0, 0], max: [1, 1] };
    const to = Number((Math.min(max[0] - min[0], max[1] - min[1]) / 4).toPrecision(1));
    const setting = (raised: boolean) => `extrusion ${kindOfMesh(spec)} ${raised}`;
    switchMesh({
      from: setting(!on),
      to: setting(on),
      mesh: (now, last) => (on ? extruded(now, to, last) : flattened(now)),
      sameLabels: true,
    });
  };

  const capRow = (cap: "bottom" | "top") => {
    const given = extrude?.[cap];
    const set = (path: string[], tag: unknown) => remesh(setIn(spec, ["extrude", cap, ...path], tag));
    const byRegion = typeof given === "object";
    const keys = byRegion ? [...new Set([...regions, ...Object.keys(given)])] : [];
    const action = (byRegion || regions.length > 1) && (
      <IconButton
        icon={Layers}
        label={`A label for each region of the ${CAP_NAMES[cap]}`}
        aria-pressed={byRegion}
        onClick={() => set([], byRegion ? undefined : {})}
      />
    );
    return (
      <Row caption={CAP_NAMES[cap]} columns={byRegion ? 2 : 1} action={action}>
        {!byRegion && (
          <TagField
            label={`Label of the ${CAP_NAMES[cap]}`}
            path={[...PATH, cap]}
            tag={given}
            allows="either"
            onChange={(tag) => set([], tag)}
          />
        )}
        {byRegion &&
          keys.map((key) => (
            <TagField
              key={key}
              label={`Label of the ${CAP_NAMES[cap]} of region ${key}`}
              path={[...PATH, cap, key]}
              tag={given[key]}
              placeholder={`region ${key}`}
              onChange={(tag) => set([key], tag)}
            />
          ))}
      </Row>
    );
  };

  return (
    <Section title="Extrusion">
      <Checkbox label="Extrude along z into 3D" checked={Boolean(extrude)} onChange={toggle} />
      {extrude && (
        <>
          <Row caption="From z, to z">
            <DatumField label="Extrude from z" path={[...PATH, "from"]} />
            <DatumField label="Extrude to z" path={[...PATH, "to"]} empty={1} />
          </Row>
          <Row caption="Layers">
            <DatumField label="Layers" path={[...PATH, "layers"]} placeholder="automatic" />
          </Row>
          {capRow("bottom")}
          {capRow("top")}
          {shared.map((part) => (
            <p key={part.label} className="hint">
              “{part.name ?? part.label}” is the label of a wall as well as of a cap, so they have one condition.
            </p>
          ))}
        </>
      )}
    </Section>
  );
}
