import { ScanSearch } from "lucide-react";
import { useViewing } from "../context.ts";
import { openingLine } from "../picture/line.ts";
import { Menu } from "./Menu.tsx";
import { Toggle } from "./Toggle.tsx";

export function ToolsMenu() {
  const { view, update, scene, shown, catalogue, props } = useViewing();
  const { body } = scene;
  const others = catalogue.scalars.filter(({ expression }) => expression !== shown[0].expression);
  const companion = others.find(({ expression }) => expression === `error(${shown[0].expression})`) ?? others[0];
  return (
    <Menu label="Tools" icon={ScanSearch}>
      <Toggle
        label="Side by side"
        hint="Two quantities, one camera."
        on={Boolean(view.beside)}
        onChange={(on) => update({ beside: on ? { show: companion.expression } : undefined })}
      />
      {body.domain.mesh.dim > 1 && (
        <Toggle
          label="Plot along a line"
          hint="Drag its ends on the picture."
          on={Boolean(view.line)}
          onChange={(on) => update({ line: on ? openingLine(body) : undefined })}
        />
      )}
      {props.onPinning && (
        <Toggle
          label="Pin a probe"
          hint="The next click becomes an output."
          on={Boolean(props.onPin)}
          onChange={props.onPinning}
        />
      )}
      <Toggle
        label="Inspect nodes and cells"
        hint="Basis functions and element matrices."
        on={Boolean(view.inspect)}
        onChange={(on) => update({ inspect: on ? {} : undefined })}
      />
      <Toggle
        label="Sparsity pattern"
        hint="The non-zeros of the matrix."
        on={Boolean(view.sparsity)}
        onChange={(on) => update({ sparsity: on || undefined })}
      />
    </Menu>
  );
}
