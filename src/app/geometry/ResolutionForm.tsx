import { useMemo } from "react";
import { nodeCount } from "../../mesh/mesh.ts";
import { isBlank, type MeshSpec } from "../../problem/mesh-schema.ts";
import { plural } from "../../support/words.ts";
import { Button } from "../controls/Button.tsx";
import { DatumField } from "../controls/DatumField.tsx";
import { Row } from "../controls/Row.tsx";
import { Section } from "../controls/Section.tsx";
import { editAt, useProblem } from "../state/work.ts";
import { useBuiltMesh } from "./built-mesh.ts";
import { ResolutionSlider } from "./ResolutionSlider.tsx";
import { automaticSize, isRound } from "./resolution.ts";

/** A size that is so many times smaller than the automatic one was probably meant for another domain. */
const OUTGROWN = 10;

export function ResolutionForm({ spec }: { spec: MeshSpec }) {
  const problem = useProblem();
  const { mesh, awaited } = useBuiltMesh();
  const automatic = useMemo(() => automaticSize(problem), [problem]);
  if (isBlank(spec)) return null;
  const outgrown = spec.type === "shapes" && typeof spec.size === "number" && OUTGROWN * spec.size < (automatic ?? 0);
  const count = mesh && (
    <span className="hint" data-awaited={awaited}>
      {plural(nodeCount(mesh), "node")}
    </span>
  );
  return (
    <Section title="Resolution" actions={count}>
      {spec.type !== "embedded" && spec.type !== "file" && <ResolutionSlider />}
      {(spec.type === "shapes" || spec.type === "sphere") && (
        <Row caption="Cell size">
          <DatumField
            label="Cell size"
            path={["mesh", "size"]}
            placeholder={automatic ? `automatic: ${automatic}` : "automatic"}
          />
        </Row>
      )}
      {outgrown && (
        <Button tone="link" onClick={() => editAt(["mesh", "size"], undefined)}>
          Let the cell size follow the domain
        </Button>
      )}
      {spec.type === "shapes" && (spec.circleSegments !== undefined || spec.shapes.some(isRound)) && (
        <Row caption="Cells per circle">
          <DatumField
            label="Fewest cells along a full circle"
            path={["mesh", "circleSegments"]}
            placeholder="at least 24"
          />
        </Row>
      )}
      <Row caption="Times halved">
        <DatumField label="Uniform refinements" path={["mesh", "refine"]} />
      </Row>
    </Section>
  );
}
