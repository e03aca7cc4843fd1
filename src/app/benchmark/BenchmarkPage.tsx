import { Copy, Play, Square } from "lucide-react";
import { useState } from "react";
import { Button } from "../controls/Button.tsx";
import { copyText, TABLE_NOT_COPIED } from "../controls/clipboard.ts";
import { Facts } from "../controls/Facts.tsx";
import { HEADINGS, markdown, remarksOn, rowOf } from "./table.ts";
import { useBenchmark } from "./use-benchmark.ts";

const SIZES = [4_000, 30_000, 250_000, 1_000_000];

const LEGEND = {
  "First solve": "From a mesh in memory to a verified solution, with a relative residual of 10⁻⁸.",
  "Slider move": "The preview after a coefficient has changed by 5%, as the median of five.",
  "Time step": "One step of a live run, with its share of the frame that it leads to.",
  Waits: "How often the page had to wait for the graphics device to answer.",
  "CPU ÷ WebGPU": "The ratio of the times. Above 1, WebGPU is the quicker.",
  Difference: "How far apart the two solutions are, relative to their size.",
};

export function BenchmarkPage() {
  const [size, setSize] = useState(250_000);
  const { comparisons, profile, status, setStatus, running, run, stop } = useBenchmark();
  const copy = async () => {
    setStatus(
      (await copyText(markdown(comparisons, profile))) ? "The table is copied, as Markdown." : TABLE_NOT_COPIED,
    );
  };
  return (
    <main className="benchmark">
      <a href="./">Back to the playground</a>
      <h1>WebGPU or the CPU?</h1>
      <p>
        Press Run to solve five problems on both, on this device, by the method that vfem would choose. Nothing is sent
        anywhere.
      </p>
      <div className="benchmark-controls">
        <label>
          Unknowns
          <select
            className="select"
            value={size}
            disabled={running}
            onChange={(event) => setSize(Number(event.target.value))}
          >
            {SIZES.map((unknowns) => (
              <option key={unknowns} value={unknowns}>
                about {unknowns.toLocaleString("en-US")}
              </option>
            ))}
          </select>
        </label>
        <Button tone="primary" icon={running ? Square : Play} onClick={running ? stop : () => run(size)}>
          {running ? "Stop" : "Run"}
        </Button>
        <Button icon={Copy} disabled={comparisons.length === 0} onClick={copy}>
          Copy the table
        </Button>
        <span role="status">{status}</span>
      </div>
      {comparisons.length > 0 && (
        <table>
          <thead>
            <tr>
              {HEADINGS.map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {comparisons.map(rowOf).map((cells) => (
              <tr key={cells[0] + cells[1]}>
                {HEADINGS.map((heading, k) => (
                  <td key={heading}>{cells[k]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {remarksOn(comparisons, profile).map((remark) => (
        <p key={remark}>{remark}</p>
      ))}
      <h2>How to read the table</h2>
      <Facts facts={LEGEND} />
    </main>
  );
}
