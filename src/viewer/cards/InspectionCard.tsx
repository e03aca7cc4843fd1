import { describeNode } from "../../mesh/mesh.ts";
import { nodesOfSimplices } from "../../mesh/quadratic/quadratic.ts";
import { plural } from "../../support/words.ts";
import { useViewing } from "../context.ts";
import { fitInspection } from "../picture/probe.ts";
import { Card } from "./Card.tsx";
import { ElementMatrix } from "./ElementMatrix.tsx";

/** Explains the node or the cell that was clicked. */
export function InspectionCard() {
  const { view, update, quantities } = useViewing();
  const mesh = quantities.domain.source;
  const { node, cell } = fitInspection(quantities.domain, view.inspect);
  const around = node
    ? nodesOfSimplices(mesh, mesh.d).reduce((count, other) => count + Number(other === node - 1), 0)
    : 0;
  const [name, shape] = mesh.quadratic ? ["basis function", "quadratic"] : ["hat function", "linear"];
  return (
    <Card
      title={cell ? `Cell ${cell}` : node ? `Node ${node}` : "Inspection"}
      onClose={() => update({ inspect: undefined })}
    >
      {cell ? (
        <ElementMatrix cell={cell} />
      ) : node ? (
        <p>
          Its {name} is 1 at {describeNode(mesh, node - 1)}, 0 at every other node, and {shape} on each of the{" "}
          {plural(around, "cell")} that meet there. The solution is the sum of all {name}s, each times its node's value.
        </p>
      ) : (
        <p>Click a node to see its {name}, or the middle of a cell to see its element matrix.</p>
      )}
    </Card>
  );
}
