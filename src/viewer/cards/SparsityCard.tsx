import { useCallback } from "react";
import { nodeCount } from "../../mesh/mesh.ts";
import { nodesOf } from "../../space/support.ts";
import { plural } from "../../support/words.ts";
import { useViewing } from "../context.ts";
import { fitInspection } from "../picture/probe.ts";
import { Card } from "./Card.tsx";
import { type Job, useJob } from "./jobs.ts";
import type { Sparsity } from "./system.ts";
import { useSystem } from "./use-system.ts";

/** The non-zeros of the assembled matrix. The rows and columns of an inspected node or cell are marked. */
export function SparsityCard() {
  const { update, view, quantities, inks } = useViewing();
  const mesh = quantities.domain.source;
  const { system, fields } = useSystem();
  const job: Job<Sparsity> = useCallback((jobs) => jobs.sparsity(system), [system]);
  const { value, failure, busy } = useJob(job);
  const close = () => update({ sparsity: undefined });
  if (!value) {
    return (
      <Card title="Sparsity pattern" onClose={close}>
        <p className="viewer-sparsity">{failure ?? "Assembling…"}</p>
      </Card>
    );
  }

  const { side, filled, unknowns, nonzeros, bandwidth } = value;
  const gap = side <= 60 ? 0.1 : 0;
  const square = `h${1 - 2 * gap}v${1 - 2 * gap}h${2 * gap - 1}z`;
  const dots = Array.from(filled, (on, at) =>
    on ? `M${(at % side) + gap} ${Math.floor(at / side) + gap}${square}` : "",
  );
  const { node, cell } = fitInspection(quantities.domain, view.inspect);
  const marked = cell ? [...nodesOf(mesh, mesh.d, cell - 1)] : node ? [node - 1] : [];
  const pitch = side / nodeCount(mesh);
  const bands = marked.map((i) => `M0 ${(i + 0.5) * pitch}h${side}M${(i + 0.5) * pitch} 0v${side}`);
  return (
    <Card title="Sparsity pattern" onClose={close}>
      <div className="viewer-sparsity" aria-busy={busy}>
        <svg
          viewBox={`0 0 ${side} ${side}`}
          role="img"
          aria-label={`The non-zeros of the matrix for ${fields.join(", ")}`}
        >
          <path d={bands.join("")} stroke={inks.accent} strokeWidth={Math.max(1, pitch)} opacity={0.45} />
          <path d={dots.join("")} fill={inks.curve} />
        </svg>
        <ul>
          <li>{`${plural(unknowns, "unknown")} for ${fields.join(", ")}`}</li>
          <li>{`${plural(nonzeros, "non-zero")}, ${(nonzeros / unknowns).toFixed(1)} a row`}</li>
          <li>{`Bandwidth ${bandwidth.toLocaleString("en-US")}`}</li>
          {side < unknowns && <li>{`A dot covers about ${Math.round(unknowns / side)} rows.`}</li>}
        </ul>
      </div>
    </Card>
  );
}
