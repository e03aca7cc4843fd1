import { FileUp } from "lucide-react";
import type { MeshSpec } from "../../problem/mesh-schema.ts";
import { Button } from "../controls/Button.tsx";
import { DatumField } from "../controls/DatumField.tsx";
import { DatumList } from "../controls/DatumList.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { Select } from "../controls/Select.tsx";
import { DOMAINS } from "../model/domains.ts";
import { pickFiles } from "../state/files.ts";
import { useWork } from "../state/work.ts";
import { AxisCheckbox } from "./AxisCheckbox.tsx";
import { asShapes } from "./as-shapes.ts";
import { BoxForm } from "./BoxForm.tsx";
import { isDrawable } from "./drawing-state.ts";
import { ExtrusionForm } from "./ExtrusionForm.tsx";
import { JoinCheckbox } from "./JoinCheckbox.tsx";
import { MeshFacts } from "./MeshFacts.tsx";
import { ResolutionForm } from "./ResolutionForm.tsx";
import { ShapesForm } from "./ShapesForm.tsx";
import { SideCard } from "./SideCard.tsx";
import { lastShelved, switchKind } from "./switches.ts";

const TYPES = [
  ["shapes", "Shapes in the plane"],
  ["box", "Box, in any dimension"],
  ["sphere", "Surface of a sphere"],
] as const;

/** A mesh of another type: the last that there was, if any. A plane box becomes a rectangle, ready for holes. */
function ofType(spec: MeshSpec, type: MeshSpec["type"]): MeshSpec {
  const last = lastShelved(`kind ${type}`);
  if (last) return last;
  if (type !== "shapes") return type === "box" ? DOMAINS.Square : DOMAINS["Surface of a sphere"];
  return isDrawable(spec) ? asShapes(spec) : DOMAINS["Plate with a hole"];
}

/** An imported mesh stays on offer once it has been left. */
function importedOption(spec: MeshSpec): [MeshSpec["type"], string][] {
  const imported = spec.type === "embedded" || spec.type === "file" ? spec : lastShelved("kind embedded");
  if (imported?.type === "file") return [["file", imported.path]];
  return imported?.type === "embedded" ? [["embedded", imported.name ?? "Imported mesh"]] : [];
}

export function MeshPanel() {
  const spec = useWork((work) => work.problem.mesh);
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
          options={[...importedOption(spec), ...TYPES]}
          onChange={(type) => switchKind(spec, ofType(spec, type))}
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
      <ResolutionForm spec={spec} />
      <ExtrusionForm spec={spec} />
      <MeshFacts />
    </>
  );
}
