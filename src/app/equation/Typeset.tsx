import { useMemo, useState } from "react";
import { Button } from "../controls/Button.tsx";
import { Tex } from "../controls/Tex.tsx";
import { overlaps } from "../model/paths.ts";
import { reveal, useStepIndex, useUi } from "../state/ui.ts";
import { useProblem } from "../state/work.ts";
import { axisymmetryLines, inRadiusAndAxis } from "./axisymmetry.ts";
import { strongForm } from "./strong-form.ts";
import { useSolved } from "./use-solved.ts";
import { weakForm } from "./weak-form.ts";

/** The step in hand as mathematics. Each term is typeset apart, so that it can light up and lines can break between terms. */
export function Typeset() {
  const problem = useProblem();
  const index = useStepIndex();
  const { mesh, fields } = useSolved() ?? {};
  const editing = useUi((ui) => ui.editing);
  const [weak, setWeak] = useState(false);
  const step = problem.steps[index];
  const lines = useMemo(() => {
    const stated =
      weak && mesh && "solve" in step
        ? weakForm(problem, index, step, mesh, fields)
        : strongForm(problem, index, mesh, fields);
    return problem.axisymmetric ? [...inRadiusAndAxis(stated, problem), ...axisymmetryLines(step, weak)] : stated;
  }, [problem, index, step, mesh, fields, weak]);
  return (
    <div className="typeset">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls when long, and keys must reach it */}
      <section className="typeset-lines" aria-label="Typeset equation" tabIndex={0}>
        {[...lines.entries()].map(([row, { pieces, where, target, minor }]) => (
          <div key={row} className={minor ? "line minor" : "line"}>
            <div className="line-math">
              {[...pieces.entries()].map(([k, { tex, path }]) => {
                const Tag = path && editing && overlaps(path, editing) ? "mark" : "span";
                return (
                  <Tag key={k} className="term">
                    <Tex tex={tex} />
                  </Tag>
                );
              })}
            </div>
            {target ? (
              <button type="button" className="line-where" title="Edit this condition" onClick={() => reveal(target)}>
                {where}
              </button>
            ) : (
              where && <span className="line-where">{where}</span>
            )}
          </div>
        ))}
      </section>
      {"solve" in step && (
        <Button tone="link" onClick={() => setWeak(!weak)}>
          {weak ? "Strong form" : "Weak form"}
        </Button>
      )}
    </div>
  );
}
