import { openExample } from "../state/open.ts";
import { useWork } from "../state/work.ts";
import type { Card } from "./catalogue.ts";

export function ExampleCard({ card: { name, title, description } }: { card: Card }) {
  const current = useWork((work) => work.example === name);
  return (
    <button
      type="button"
      className="example"
      title={description}
      aria-current={current}
      onClick={() => openExample(name)}
    >
      <img src={`examples/${name}.webp`} alt="" width={480} height={320} loading="lazy" />
      <span>{title}</span>
    </button>
  );
}
