import { describeSimplices, nodeCount, simplexCount } from "../../mesh/mesh.ts";
import { Facts } from "../controls/Facts.tsx";
import { Notes } from "../controls/Notes.tsx";
import { Section } from "../controls/Section.tsx";
import { formatSeconds } from "../solver/words.ts";
import { useVerifiedResult } from "../state/solution.ts";
import { useBuiltMesh } from "./built-mesh.ts";

export function MeshFacts() {
  const { mesh, awaited } = useBuiltMesh();
  const result = useVerifiedResult();
  if (!mesh || !result) return null;

  const facts = {
    Nodes: nodeCount(mesh).toLocaleString("en-US"),
    Cells: `${describeSimplices(simplexCount(mesh), mesh.d)} in ${mesh.dim}D`,
    Meshing: result.steps.length > 0 && (result.meshSeconds > 0 ? formatSeconds(result.meshSeconds) : "reused"),
  };
  return (
    <Section title="The mesh as built">
      <div className="stack" data-awaited={awaited}>
        <Notes notes={mesh.notes} />
        <Facts facts={facts} />
      </div>
    </Section>
  );
}
