import { type FormEvent, useId, useState } from "react";
import { coordinateNames } from "../../expression/tree.ts";
import { solveSteps } from "../../problem/physics.ts";
import { messageOf } from "../../support/errors.ts";
import { Row } from "../controls/Row.tsx";
import { useDimension } from "../state/solution.ts";
import { edit, useProblem } from "../state/work.ts";

/** Makes an output of one typed line, such as T(0.6, 0.2). */
export function OutputRequest() {
  const [field = "u"] = solveSteps(useProblem()).at(-1)?.solve ?? [];
  const dim = useDimension();
  const messageId = useId();
  const [line, setLine] = useState("");
  const [error, setError] = useState<string>();
  const submit = async (event: FormEvent) => {
    event.preventDefault();
    if (line.trim() === "") return;
    try {
      const { withRequested } = await import("../model/output-request.ts");
      edit((problem) => withRequested(problem, line, dim));
      setLine("");
    } catch (thrown) {
      setError(messageOf(thrown));
    }
  };
  return (
    <form onSubmit={submit}>
      <Row caption="Ask for" columns={1}>
        <input
          className="entry code"
          aria-label="Ask for a value"
          aria-invalid={error !== undefined}
          aria-describedby={error && messageId}
          data-own-undo={line !== "" || undefined}
          value={line}
          placeholder={`${field}(${coordinateNames(dim).join(", ")}) or max(${field})  ↵`}
          enterKeyHint="done"
          autoCapitalize="off"
          autoComplete="off"
          spellCheck={false}
          onChange={({ target }) => {
            setLine(target.value);
            setError(undefined);
          }}
        />
        {error && (
          <p id={messageId} className="message" role="alert">
            {error}
          </p>
        )}
      </Row>
    </form>
  );
}
