import { describeSimplices, nodeCount, simplexCount } from "../../mesh/mesh.ts";
import { Facts } from "../controls/Facts.tsx";
import { Notes } from "../controls/Notes.tsx";
import { Section } from "../controls/Section.tsx";
import { formatSeconds } from "../solver/words.ts";
import { useMesh, useVerifiedResult } from "../state/solution.ts";

export function MeshFacts() {
  const mesh = useMesh();
  const result = useVerifiedResult();
  if (!mesh || !result) return null;

  const facts = {
    Nodes: nodeCount(mesh).toLocaleString("en-US"),
    Cells: `${describeSimplices(simplexCount(mesh), mesh.d)} in ${mesh.dim}D`,
    Meshing: result.steps.length > 0 && (result.meshSeconds > 0 ? formatSeconds(result.meshSeconds) : "reused"),
  };
  return (
    <Section title="The mesh as built">
      <Notes notes={mesh.notes} />
      <Facts facts={facts} />
    </Section>
  );
}
