import { useSolution } from "../state/solution.ts";

const [WIDTH, HEIGHT, LEFT, BELOW] = [320, 96, 38, 16];

/** The residual against the iterations, on a logarithmic scale. */
export function ResidualPlot({ residuals, of }: { residuals: [number, number][]; of?: string }) {
  if (residuals.length < 2) return null;
  const logs = residuals.map(([, residual]) => Math.log10(residual));
  const top = Math.max(0, Math.ceil(Math.max(...logs)));
  const bottom = Math.min(top - 1, Math.floor(Math.min(...logs)));
  const iterations = Math.max(1, residuals[residuals.length - 1][0]);
  const y = (log: number) => 6 + ((top - log) / (top - bottom)) * (HEIGHT - BELOW - 10);
  const points = residuals.map(([k], j) => `${LEFT + (k / iterations) * (WIDTH - LEFT - 2)},${y(logs[j])}`);
  return (
    <svg
      className="residual-curve"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`Residual by iteration${of ? ` of ${of}` : ""}`}
    >
      {[top, bottom].map((log) => (
        <g key={log}>
          <line x1={LEFT} x2={WIDTH} y1={y(log)} y2={y(log)} />
          <text x={LEFT - 6} y={y(log) + 3.5}>
            {log === 0 ? "1" : `1e${log}`}
          </text>
        </g>
      ))}
      <text x={WIDTH} y={HEIGHT - 3}>
        {iterations.toLocaleString("en-US")} iterations{of && ` of ${of}`}
      </text>
      <polyline points={points.join(" ")} />
    </svg>
  );
}

/** That of the linear solve in hand. */
export const ResidualCurve = () => <ResidualPlot residuals={useSolution((solution) => solution.residuals)} />;
