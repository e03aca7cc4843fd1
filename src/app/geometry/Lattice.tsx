import type { PlaneProjection } from "../../viewer/props.ts";
import { listOfLength } from "../model/data.ts";

/** The multiples of `step` along axis k that are in sight, with their pixels. */
export function rulings(project: PlaneProjection, k: number, step: number): { value: number; pixel: number }[] {
  const [low, high] = [project.toWorld([0, project.height])[k], project.toWorld([project.width, 0])[k]];
  const first = Math.ceil(low / step);
  return listOfLength(Math.max(0, Math.floor(high / step) - first + 1), (j) => {
    const value = (first + j) * step;
    return { value, pixel: Math.round(project.toPixel([value, value])[k]) + 0.5 };
  });
}

/** Lines across the whole picture, `step` apart. */
export function Lattice({ project, step, className }: { project: PlaneProjection; step: number; className: string }) {
  const lines = [
    ...rulings(project, 0, step).map(({ pixel }) => `M${pixel} 0V${project.height}`),
    ...rulings(project, 1, step).map(({ pixel }) => `M0 ${pixel}H${project.width}`),
  ];
  return <path className={className} d={lines.join("")} />;
}
