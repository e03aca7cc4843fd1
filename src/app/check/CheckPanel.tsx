import "./check.css";
import type { ComponentType } from "react";
import { Row } from "../controls/Row.tsx";
import { Select } from "../controls/Select.tsx";
import { useProblem } from "../state/work.ts";
import { AdaptSection } from "./AdaptSection.tsx";
import { BalanceSection } from "./BalanceSection.tsx";
import { choose, type Topic, useCheckedStep, useChoices } from "./choices.ts";
import { DolfinxSection } from "./DolfinxSection.tsx";
import { Estimate } from "./Estimate.tsx";
import { ExactError } from "./ExactError.tsx";
import { FreeFemSection } from "./FreeFemSection.tsx";
import { IntegralSection } from "./IntegralSection.tsx";
import { SolverSection } from "./SolverSection.tsx";
import { StudySection } from "./StudySection.tsx";
import { WarningList } from "./WarningList.tsx";

const TOPICS: Record<Topic, { title: string; sections: ComponentType[] }> = {
  error: { title: "Error", sections: [Estimate, ExactError] },
  study: { title: "Study", sections: [StudySection] },
  adapt: { title: "Adapt", sections: [AdaptSection] },
  balance: { title: "Balance", sections: [BalanceSection, IntegralSection] },
  solvers: { title: "Solvers", sections: [SolverSection] },
  freefem: { title: "FreeFEM", sections: [FreeFemSection] },
  dolfinx: { title: "DOLFINx", sections: [DolfinxSection] },
};

export function CheckPanel() {
  const { steps } = useProblem();
  const index = useCheckedStep();
  const topic = useChoices((choices) => choices.topic);
  const solving = steps.flatMap((step, k) =>
    "solve" in step ? [[k, `${k + 1}: ${step.solve.join(", ")}`] as const] : [],
  );
  if (index < 0) return <p className="hint padded">There is no solve step to check.</p>;
  return (
    <>
      <div className="section check-head">
        <WarningList />
        {solving.length > 1 && (
          <Row caption="Step">
            <Select label="Step to check" value={index} options={solving} onChange={(step) => choose({ step })} />
          </Row>
        )}
        <fieldset className="topics" aria-label="Checks">
          {Object.entries(TOPICS).map(([id, { title }]) => (
            <button key={id} type="button" aria-pressed={id === topic} onClick={() => choose({ topic: id as Topic })}>
              {title}
            </button>
          ))}
        </fieldset>
      </div>
      {[...TOPICS[topic].sections.entries()].map(([k, Part]) => (
        <Part key={`${topic} ${k}`} />
      ))}
    </>
  );
}
