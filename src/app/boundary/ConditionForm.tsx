import { nameTex } from "../../expression/tex.ts";
import { DatumField } from "../controls/DatumField.tsx";
import { Select } from "../controls/Select.tsx";
import { Tex } from "../controls/Tex.tsx";
import { fluxTex, totalTex } from "../equation/conormal.ts";
import { conditionPaths } from "../equation/strong-form.ts";
import { type Condition, conditionOn, KINDS, setCondition } from "../model/conditions.ts";
import { isZero } from "../model/data.ts";
import { titleOf } from "../model/labels.ts";
import { setIn } from "../model/paths.ts";
import { edit } from "../state/work.ts";
import type { Place } from "./place.ts";
import { RobinNote } from "./RobinNote.tsx";

/** One field's condition on one label, laid out as the formula that it is. */
export function ConditionForm({ step, index, mesh, part, conormals, component }: Place & { component: number }) {
  const path = ["steps", index];
  const field = step.solve[component];
  const found = conditionOn(step, mesh, part, field);
  const { gPath, aPath } = conditionPaths(step, path, found);
  const { kind, a, g, total } = found;
  const flux = fluxTex(field, conormals[component], mesh.d - part.dimension);
  const left = {
    dirichlet: `${nameTex(field)} =`,
    neumann: `${total ? totalTex(flux) : flux} =`,
    robin: `${flux} +{}`,
  };
  const u = nameTex(field);
  const place = `${field} on ${titleOf(mesh, part)}`;
  const change = (changes: Partial<Condition>) => {
    const next = setCondition(step, mesh, part, field, { ...found, ...changes });
    edit((problem) => setIn(problem, path, next), `${place} ${Object.keys(changes)}`);
  };
  const several = step.solve.length > 1;
  // A field with no flux has no condition of Neumann's kind, so there is nothing to show until another is chosen.
  const idle = several && !conormals[component] && kind === "neumann" && isZero(g);
  const choice = several && (
    <Select
      label={`Condition for ${place}`}
      value={kind}
      options={KINDS.map(([option, text]) => [option, idle && option === kind ? "None" : text] as const)}
      onChange={(next) => change({ kind: next })}
    />
  );
  if (idle) {
    return (
      <div className="condition">
        {choice}
        <Tex tex={`\\text{for } ${u}`} />
      </div>
    );
  }
  return (
    <div className="condition">
      {choice}
      <Tex tex={left[kind]} />
      {kind === "robin" && (
        <>
          <DatumField
            label={`Robin coefficient of ${place}`}
            path={aPath}
            value={a}
            empty={0}
            onChange={(next = 0) => change({ a: next })}
          />
          <Tex tex={`${u} =`} />
        </>
      )}
      <DatumField
        label={`${kind === "dirichlet" ? "Value" : "Flux"} of ${place}`}
        path={gPath}
        value={found.entry === undefined ? undefined : g}
        empty={0}
        onChange={(next = 0) => change({ g: next })}
      />
      {kind === "robin" && !step.complex && <RobinNote field={field} a={a} g={g} />}
    </div>
  );
}
