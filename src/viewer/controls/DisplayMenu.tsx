import { Layers } from "lucide-react";
import type { View } from "../../problem/view-schema.ts";
import { useViewing } from "../context.ts";
import { showsEdges, USUAL_CONTOURS } from "../picture/picture.ts";
import { OPENING_POSE } from "../picture/pose.ts";
import { WITHOUT_TOOLS } from "../quantities/replicated.ts";
import { Menu } from "./Menu.tsx";
import { Toggle } from "./Toggle.tsx";
import { VectorToggle } from "./VectorToggle.tsx";

/** What is drawn, as far as it has a meaning for this mesh. */
export function DisplayMenu() {
  const { view, update, scene, shown, catalogue, props } = useViewing();
  const { piece, domain, curved } = scene.body;
  const { dim } = domain.mesh;
  const nodal = shown.some(({ field }) => field && !field.values.perCell);
  const flag = (key: keyof View, also: View = {}) => ({
    on: Boolean(view[key]),
    onChange: (on: boolean) => update({ [key]: on || undefined, ...also }),
  });
  const levels = { disabled: !nodal, hint: nodal ? undefined : "Needs values at the nodes." };
  const usualEdges = showsEdges({ ...scene, view: { ...view, edges: undefined } }, shown[0]);
  return (
    <Menu label="Display" icon={Layers}>
      {piece.d > 1 && (
        <Toggle label="Contours" {...flag("contours")} {...levels}>
          <input
            type="range"
            aria-label="Number of contours"
            min={3}
            max={60}
            value={typeof view.contours === "number" ? view.contours : USUAL_CONTOURS}
            onChange={({ target }) => update({ contours: target.valueAsNumber })}
          />
        </Toggle>
      )}
      {piece.d > 1 && props.result.modes && (
        <Toggle
          label="Nodal lines"
          hint="Where the mode is zero."
          on={view.nodal !== false}
          onChange={(on) => update({ nodal: on ? undefined : false })}
        />
      )}
      {dim === 2 && !curved && <Toggle label="Height surface" {...flag("height", OPENING_POSE)} />}
      {props.result.mesh.axisymmetric && (
        <Toggle label="Revolved body" {...flag("revolve", { ...OPENING_POSE, ...WITHOUT_TOOLS })} />
      )}
      {props.result.mesh.periodic && (
        <Toggle label="Repeat the cell" {...flag("tile", { ...OPENING_POSE, ...WITHOUT_TOOLS, revolve: undefined })} />
      )}
      {props.result.imaginary && <Toggle label="Animate the wave" {...flag("wave")} />}
      {piece.d === 3 && (
        <>
          <Toggle
            label="Cutting plane"
            on={Boolean(view.cut)}
            onChange={(on) => update({ cut: on ? {} : undefined })}
          />
          <Toggle label="Isosurfaces" {...flag("isosurfaces")} {...levels} />
        </>
      )}
      {catalogue.vectors.length > 0 && dim > 1 && (
        <>
          <VectorToggle label="Arrows" use="arrows" />
          {piece.d > 1 && <VectorToggle label="Streamlines" use="streamlines" />}
          <VectorToggle label="Deformation" use="deform" />
        </>
      )}
      {dim > 1 && <hr />}
      {(dim === 1 || piece.d > 1) && (
        <Toggle
          label={dim === 1 ? "Nodes" : "Mesh edges"}
          on={showsEdges(scene, shown[0])}
          onChange={(on) => update({ edges: on === usualEdges ? undefined : on })}
        />
      )}
      <Toggle
        label="Boundary labels"
        {...flag("boundaries", { hide: undefined })}
        hint={piece.d === 3 ? "The legend can hide each of them." : undefined}
      />
      <Toggle label="Axes" on={view.axes !== false} onChange={(on) => update({ axes: on ? undefined : false })} />
    </Menu>
  );
}
