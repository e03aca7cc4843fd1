import type { Pace } from "../../support/pacer.ts";
import type { Structure } from "../structure.ts";
import type { LinearSystem } from "../system.ts";
import { Coupling, withoutComponent } from "./blocks.ts";
import { cycleFor } from "./cycle.ts";
import type { LinearMap, Preconditioned } from "./gmres.ts";
import { schurInverse } from "./schur.ts";

/** A map of all components but one, applied to vectors that have all m. That one is left as it is. */
function onOthers(map: LinearMap, m: number, component: number, size: number): LinearMap {
  const [from, to] = [0, 1].map(() => new Float64Array((size / m) * (m - 1)));
  return (x, y) => {
    for (let u = 0, v = 0; u < size; ) for (let a = 0; a < m; a++, u++) if (a !== component) from[v++] = x[u];
    map(from, to);
    for (let u = 0, v = 0; u < size; ) for (let a = 0; a < m; a++, u++) if (a !== component) y[u] = to[v++];
  };
}

/**
 * For K = [F G; D C], with the pressure second, the preconditioner [F G; 0 S], where S is the Schur complement. With
 * exact blocks GMRES would need two iterations. Here F⁻¹ is a multigrid cycle, and the count does not grow with the mesh.
 */
export async function blockPreconditioned(
  system: LinearSystem,
  { pivots }: Structure,
  pace: Pace,
): Promise<Preconditioned> {
  const { constraint, linear } = system.traits;
  if (!constraint || !linear) throw new Error("The system has no constraint.");
  const { multiplier } = constraint;
  const { vertices } = linear;
  const m = system.matrix.width;
  const size = pivots.length;
  const velocity = await cycleFor(withoutComponent(system, multiplier), pace);
  const [multiply, cycle] = [velocity.apply, velocity.invert].map((map) => onOthers(map, m, multiplier, size));
  const coupling = new Coupling(system, multiplier, vertices);
  const schur = await schurInverse(system, constraint, linear, cycle, pace);

  const weights = coupling.schurPivots(pivots).map((pivot) => 1 / Math.sqrt(pivot));
  const [defect, pressure] = [0, 1].map(() => new Float64Array(vertices.length));
  const rest = new Float64Array(size);
  return {
    weights,
    apply(x, y) {
      y.fill(0);
      multiply(x, y);
      coupling.push(x, y, 1);
      coupling.constrain(x, y);
    },
    precondition(r, z) {
      for (let k = 0; k < vertices.length; k++) defect[k] = r[vertices[k] * m + multiplier];
      schur(defect, pressure);
      z.fill(0);
      for (let k = 0; k < vertices.length; k++) z[vertices[k] * m + multiplier] = pressure[k];
      rest.set(r);
      coupling.push(z, rest, -1);
      cycle(rest, z);
    },
  };
}
