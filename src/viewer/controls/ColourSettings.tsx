import { useId } from "react";
import { PALETTES } from "../../problem/view-schema.ts";
import { rangeToLock } from "../colour/colour-scale.ts";
import { PALETTE_COLOURS } from "../colour/palettes.ts";
import { useViewing } from "../context.ts";
import { NumberInput } from "./NumberInput.tsx";
import { Toggle } from "./Toggle.tsx";
import { useColouring } from "./use-colouring.ts";

const STOPS = [0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1];

/** The palette and the range of one picture. */
export function ColourSettings({ picture }: { picture: number }) {
  const { shown, quantities, props, view, update } = useViewing();
  const [{ palette, range, log }, recolour] = useColouring(picture);
  const group = useId();
  const { title, field } = shown[picture];
  if (!field) return <p>Labels keep their own colours.</p>;
  return (
    <fieldset className="viewer-colours">
      <legend>{title}</legend>
      {quantities.domain.mesh.dim > 1 &&
        [undefined, ...PALETTES].map((name) => (
          <label key={name ?? ""}>
            <input type="radio" name={group} checked={palette === name} onChange={() => recolour({ palette: name })} />
            {name ?? "automatic"}
            {name && (
              <span style={{ background: `linear-gradient(90deg, ${STOPS.map((t) => PALETTE_COLOURS[name](t))})` }} />
            )}
          </label>
        ))}
      <Toggle
        label="Lock the range"
        on={Boolean(range)}
        onChange={(on) => recolour({ range: on ? rangeToLock(field.scale) : undefined })}
      >
        {range && (
          <>
            <NumberInput label="From" value={range[0]} onChange={(from) => recolour({ range: [from, range[1]] })} />
            to
            <NumberInput label="To" value={range[1]} onChange={(to) => recolour({ range: [range[0], to] })} />
          </>
        )}
      </Toggle>
      {props.series && picture === 0 && (
        <Toggle
          label="Fit each frame"
          hint="Otherwise the range holds still."
          on={Boolean(view.rescale)}
          onChange={(on) => update({ rescale: on || undefined })}
        />
      )}
      <Toggle label="Logarithmic" on={Boolean(log)} onChange={(on) => recolour({ log: on || undefined })} />
    </fieldset>
  );
}
