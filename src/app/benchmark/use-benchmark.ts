import { wrap } from "comlink";
import { useRef, useState } from "react";
import type { Comparison } from "../../benchmark/compare.ts";
import type { Profile } from "../../gpu/device.ts";
import { messageOf } from "../../support/errors.ts";
import type { BenchmarkApi } from "./worker.ts";

/** Runs the suite in a worker of its own, which stopping simply ends. */
export function useBenchmark() {
  const [comparisons, setComparisons] = useState<Comparison[]>([]);
  const [profile, setProfile] = useState<Profile>();
  const [status, setStatus] = useState("");
  const [running, setRunning] = useState(false);
  const worker = useRef<Worker>(undefined);

  function end(message: string) {
    worker.current?.terminate();
    setRunning(false);
    setStatus(message);
  }

  async function run(unknowns: number) {
    worker.current = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.current.onerror = () => end("The benchmark stopped, perhaps for lack of memory. Try a smaller size.");
    const api = wrap<BenchmarkApi>(worker.current);
    setComparisons([]);
    setRunning(true);
    setStatus("Warming up…");
    try {
      setProfile(await api.warmUp());
      const count = await api.count();
      for (let index = 0; index < count; index++) {
        setStatus(`Solving problem ${index + 1} of ${count}…`);
        const found = await api.compare(unknowns, index);
        setComparisons((done) => [...done, ...found]);
      }
      end("Done.");
    } catch (error) {
      end(messageOf(error));
    }
  }

  return { comparisons, profile, status, setStatus, running, run, stop: () => end("Stopped.") };
}
