import type { MeshSpec } from "../../problem/mesh-schema.ts";
import { Checkbox } from "../controls/Checkbox.tsx";
import { remesh } from "../state/remesh.ts";

/** For the meshes whose nodes can coincide: imported ones and mapped boxes. */
export function JoinCheckbox({ spec }: { spec: MeshSpec }) {
  if (spec.type === "shapes" || spec.type === "sphere") return null;
  if (spec.type === "box" && !spec.map && !spec.join) return null;
  return (
    <Checkbox
      label="Join nodes that coincide"
      checked={spec.join ?? false}
      onChange={(on) => remesh({ ...spec, join: on || undefined, adapted: undefined })}
    />
  );
}
