import { TriangleAlert } from "lucide-react";
import { comparisonText, outputText, referenceOf } from "../../check/tables.ts";
import { solveSteps } from "../../problem/physics.ts";
import { superscript } from "../../support/words.ts";
import { complaintOf } from "../../viewer/quantities/quantities.ts";
import { describeOutput } from "../model/outputs.ts";
import { reveal, showMessage } from "../state/ui.ts";
import { useProblem } from "../state/work.ts";
import { useReading } from "./readings.ts";

/** As the colour bar writes its numbers. */
const typeset = (text: string) =>
  text.replace(/e(.*)$/, (_, power) => `×10${superscript(Number(power))}`).replace(/^-/, "−");

/** One output's name and value, with the published value if it has one. */
export function OutputFigure({ name, compact }: { name: string; compact?: boolean }) {
  const problem = useProblem();
  const { reading, current, midway } = useReading(name);
  const value = reading && "value" in reading ? reading.value : undefined;
  const trouble = reading && ("failure" in reading ? reading.failure.reason : reading.note);
  const reference = complaintOf(() => referenceOf(problem, name)) ? undefined : referenceOf(problem, name);
  const meaning = describeOutput(problem.outputs?.[name] ?? "");
  const spec = problem.outputs?.[name];
  const readsFields = typeof spec === "object" && !("eigenvalue" in spec || "frequency" in spec);
  const ofFirstMode = readsFields && solveSteps(problem).some((step) => step.modes);
  const open = () => (compact ? showMessage(name, trouble ?? `${name} is ${meaning}.`) : reveal(["outputs", name]));
  return (
    <li>
      <button type="button" className="output" title={trouble ?? meaning} data-stale={!current} onClick={open}>
        <span className="output-name">{name}</span>
        <strong data-failed={value === undefined && trouble !== undefined}>
          {trouble && <TriangleAlert size={14} aria-hidden />}
          {value === undefined ? (trouble ? "No value" : "…") : typeset(outputText(value))}
        </strong>
        {ofFirstMode && <span className="output-reference">in mode 1</span>}
        {reference && (
          <span className="output-reference">
            <span>{`${reference.source}: ${typeset(outputText(reference.value))}`}</span>
            <span>
              {value === undefined
                ? ""
                : midway
                  ? "at the end of the run"
                  : `ours is ${comparisonText(value, reference.value)}`}
            </span>
          </span>
        )}
      </button>
    </li>
  );
}
