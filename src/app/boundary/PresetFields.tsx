import { nameTex } from "../../expression/tex.ts";
import type { Topic } from "../../problem/topics.ts";
import { DatumField } from "../controls/DatumField.tsx";
import { Row } from "../controls/Row.tsx";
import { Tex } from "../controls/Tex.tsx";
import { fluxTex } from "../equation/conormal.ts";
import { conditionPaths } from "../equation/strong-form.ts";
import { conditionOn } from "../model/conditions.ts";
import { type Datum, isZero } from "../model/data.ts";
import { capitalised, titleOf } from "../model/labels.ts";
import { hasHole } from "../model/presets/pattern.ts";
import type { Stated } from "../model/presets/stated.ts";
import type { Place } from "./place.ts";

/** About this many characters fit in the fields of one line. */
const LINE = 20;

interface Props extends Place, Stated {
  topic: Topic;
  onChange: (key: string, datum: Datum) => void;
}

/** The values of a preset, and then what it states. */
export function PresetFields({ step, index, mesh, part, conormals, topic, preset, values, onChange }: Props) {
  const { forms, inputs = [], law, note } = preset;
  const [field] = topic.fields;
  const flux = fluxTex(field, conormals[step.solve.indexOf(field)], mesh.d - part.dimension);
  const pathOf = (key: string) => {
    const k = forms.findIndex(({ a, g }) => hasHole(a, key) || hasHole(g, key));
    const { aPath, gPath } = conditionPaths(step, ["steps", index], conditionOn(step, mesh, part, topic.fields[k]));
    return hasHole(forms[k].a, key) ? aPath : gPath;
  };
  return (
    <>
      {inputs.map(({ keys, symbol, caption, name = capitalised(caption) }) => (
        <Row key={symbol} symbol={symbol} caption={caption}>
          {keys.map((key) => (
            <DatumField
              key={key}
              label={`${name}${keys.length > 1 ? ` along ${key}` : ""} on ${titleOf(mesh, part)}`}
              path={pathOf(key)}
              // What is typed in front of a 0 would be ten times too large.
              value={isZero(values[key]) ? undefined : values[key]}
              empty={0}
              placeholder={keys.length > 1 ? `${key}: 0` : "0"}
              long={keys.some((other) => String(values[other]).length * keys.length > LINE)}
              onChange={(datum = 0) => onChange(key, datum)}
            />
          ))}
        </Row>
      ))}
      {law && (
        <p className="hint law">
          <Tex tex={law(nameTex(field), flux)} />
        </p>
      )}
      {note && <p className="hint">{note}</p>}
    </>
  );
}
