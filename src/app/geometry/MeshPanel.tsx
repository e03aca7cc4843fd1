import { FileUp } from "lucide-react";
import { nodeCount } from "../../mesh/mesh.ts";
import type { MeshSpec } from "../../problem/mesh-schema.ts";
import { plural } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { DatumField } from "../controls/DatumField.tsx";
import { DatumList } from "../controls/DatumList.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { Select } from "../controls/Select.tsx";
import { DOMAINS } from "../model/domains.ts";
import { pickFiles } from "../state/files.ts";
import { remesh } from "../state/remesh.ts";
import { useMesh } from "../state/solution.ts";
import { useWork } from "../state/work.ts";
import { AxisCheckbox } from "./AxisCheckbox.tsx";
import { BoxForm } from "./BoxForm.tsx";
import { isDrawable } from "./drawing.ts";
import { ExtrusionForm } from "./ExtrusionForm.tsx";
import { JoinCheckbox } from "./JoinCheckbox.tsx";
import { MeshFacts } from "./MeshFacts.tsx";
import { ResolutionSlider } from "./ResolutionSlider.tsx";
import { ShapesForm } from "./ShapesForm.tsx";
import { SideCard } from "./SideCard.tsx";

const TYPES = [
  ["shapes", "Shapes in the plane"],
  ["box", "Box, in any dimension"],
  ["sphere", "Surface of a sphere"],
] as const;

/** A mesh of another type. A plane box becomes the rectangle that it is, labels and all, ready for holes. */
function ofType(spec: MeshSpec, type: MeshSpec["type"]): MeshSpec {
  if (type !== "shapes") return type === "box" ? DOMAINS.Square : DOMAINS["Surface of a sphere"];
  if (spec.type !== "box" || spec.cells.length !== 2 || spec.map) return DOMAINS["Plate with a hole"];
  const { min = [0, 0], max = [1, 1], extrude, labels } = spec;
  return { type, shapes: [{ shape: "rectangle", min, max, sides: [1, 2, 3, 4] }], extrude, labels };
}

export function MeshPanel() {
  const spec = useWork((work) => work.problem.mesh);
  const mesh = useMesh();
  const file = spec.type === "embedded" ? (spec.name ?? "Imported mesh") : spec.type === "file" ? spec.path : undefined;
  const importButton = (
    <Button
      tone="link"
      icon={FileUp}
      title="Gmsh, Medit, FreeFEM, VTU, STL or OBJ. You can also drop it on the page."
      onClick={pickFiles}
    >
      Import a mesh
    </Button>
  );
  return (
    <>
      {spec.type === "shapes" && <SideCard spec={spec} />}
      <Section title="Domain" actions={importButton}>
        <Select<MeshSpec["type"]>
          label="Kind of mesh"
          value={spec.type}
          options={file === undefined ? TYPES : [[spec.type, file], ...TYPES]}
          onChange={(type) => remesh(ofType(spec, type), { newDomain: true })}
        />
        {spec.type === "box" && <BoxForm spec={spec} />}
        <JoinCheckbox spec={spec} />
        <AxisCheckbox />
        {spec.type === "sphere" && (
          <>
            <Row caption="Centre" columns={3}>
              <DatumList label="Centre" path={["mesh", "center"]} names={["x", "y", "z"]} />
            </Row>
            <Row caption="Radius">
              <DatumField label="Radius" path={["mesh", "radius"]} placeholder="1" />
            </Row>
          </>
        )}
      </Section>
      {isDrawable(spec) && <ShapesForm spec={spec} />}
      <Section title="Resolution" actions={mesh && <span className="hint">{plural(nodeCount(mesh), "node")}</span>}>
        {file === undefined && <ResolutionSlider />}
        {(spec.type === "shapes" || spec.type === "sphere") && (
          <Row caption="Cell size">
            <DatumField label="Cell size" path={["mesh", "size"]} placeholder="automatic" />
          </Row>
        )}
        {spec.type === "shapes" && (
          <Row caption="Sides a circle">
            <DatumField label="Least segments in a circle" path={["mesh", "circleSegments"]} placeholder="automatic" />
          </Row>
        )}
        <Row caption="Times halved">
          <DatumField label="Uniform refinements" path={["mesh", "refine"]} />
        </Row>
      </Section>
      <ExtrusionForm spec={spec} />
      <MeshFacts />
    </>
  );
}
