import { useEffect, useMemo, useRef, useState } from "react";
import { Button } from "../controls/Button.tsx";
import { Formula } from "../controls/Formula.tsx";
import { overlaps } from "../model/paths.ts";
import { reveal, useStepIndex, useUi } from "../state/ui.ts";
import { useProblem } from "../state/work.ts";
import { axisymmetryLines, inRadiusAndAxis } from "./axisymmetry.ts";
import { strongForm } from "./strong-form.ts";
import { useSolved } from "./use-solved.ts";
import { weakForm } from "./weak-form.ts";

/** The share of the window's height that an equation may keep while its coefficients scroll. A taller one scrolls too. */
const PINNED_SHARE = 0.28;

function useIsTall() {
  const element = useRef<HTMLElement>(null);
  const [tall, setTall] = useState(false);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setTall(contentRect.height > PINNED_SHARE * innerHeight),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return { element, tall };
}

/** The step in hand as mathematics. */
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
  const { element, tall } = useIsTall();
  return (
    <div className="typeset" data-tall={tall}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls when long, and keys must reach it */}
      <section ref={element} className="typeset-lines" aria-label="Typeset equation" tabIndex={0}>
        {[...lines.entries()].map(([row, { pieces, where, target, minor }]) => (
          <div key={row} className={minor ? "line minor" : "line"}>
            <Formula
              terms={pieces.map(({ tex, path }) => ({ tex, lit: path && editing && overlaps(path, editing) }))}
            />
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
