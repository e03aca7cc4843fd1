import { isBlank } from "../../problem/mesh-schema.ts";
import { Checkbox } from "../controls/Checkbox.tsx";
import { useMesh } from "../state/solution.ts";
import { editAt, useWork } from "../state/work.ts";

/** For plane meshes, and for any other while the key is set, so that it can be taken back. */
export function AxisCheckbox() {
  const axisymmetric = useWork((work) => work.problem.axisymmetric ?? false);
  const mesh = useMesh();
  const blank = useWork((work) => isBlank(work.problem.mesh));
  if (!axisymmetric && !blank && mesh?.dim !== 2) return null;
  return (
    <Checkbox
      label="Axisymmetric: revolve about the y axis"
      checked={axisymmetric}
      onChange={(on) => editAt(["axisymmetric"], on || undefined)}
    />
  );
}
