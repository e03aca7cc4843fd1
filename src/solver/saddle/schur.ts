import { indices } from "../../support/numbers.ts";
import type { Pace } from "../../support/pacer.ts";
import { type BlockMatrix, diagonalEntries } from "../sparse.ts";
import { ABSENT, FREE, HELD, type LinearSystem, multiplyDifferences, type Traits } from "../system.ts";
import { addScaled, dot } from "../vectors.ts";
import type { Constraint, PressureOperators } from "./constraint.ts";
import { cycleFor } from "./cycle.ts";
import type { LinearMap } from "./gmres.ts";
import { leaksOf } from "./leaks.ts";

type Linear = NonNullable<Traits["linear"]>;

/** They invert a mass matrix to a tenth or better. */
const CHEBYSHEV_STEPS = 3;

/** A linear mass matrix over its row sums has its spectrum in [1 / (d + 2), 1] on any mesh (Wathen, 1987). */
function massInverse(mass: BlockMatrix, fixed: Uint8Array, d: number): LinearMap {
  const sums = Float64Array.from(diagonalEntries(mass), (e) => mass.values[e]);
  const least = 1 / (d + 2);
  const roots = indices(CHEBYSHEV_STEPS).map(
    (k) => (1 + least + (1 - least) * Math.cos((Math.PI * (k + 0.5)) / CHEBYSHEV_STEPS)) / 2,
  );
  const product = new Float64Array(sums.length);
  return (r, z) => {
    z.fill(0);
    for (const root of roots) {
      multiplyDifferences(mass, z, product);
      for (let k = 0; k < z.length; k++) if (!fixed[k]) z[k] += (r[k] - product[k]) / (root * sums[k]);
    }
  };
}

/**
 * One over the mean speed that a unit force gives the fluid. In a long channel the walls act as a reaction of this size,
 * and without it the iterations would grow with the channel's length. `unknowns` lists the corners of each velocity.
 */
function wallFriction(
  { fixed }: LinearSystem,
  unknowns: Uint32Array[],
  volumes: Float64Array,
  cycle: LinearMap,
): number {
  const [force, speed] = [0, 1].map(() => new Float64Array(fixed.length));
  for (const list of unknowns) for (const [k, u] of list.entries()) if (!fixed[u]) force[u] = volumes[k];
  cycle(force, speed);
  const power = dot(force, speed);
  return power && force.reduce((sum, value) => sum + value, 0) / power;
}

/** L⁻¹ N M⁻¹, where the Laplacian L holds the pressure at 0 on the corners that `held` marks. */
async function inertialPart(
  { laplacian, convection, reaction, coupling, volumes }: PressureOperators,
  friction: number,
  held: Uint8Array,
  geometry: LinearSystem["geometry"],
  pace: Pace,
): Promise<LinearMap> {
  const [p, carried] = [0, 1].map(() => new Float64Array(held.length));
  const traits = { symmetric: true, absorbing: true, displacement: [] };
  const { invert } = await cycleFor({ matrix: laplacian, load: p, prescribed: p, fixed: held, geometry, traits }, pace);
  return (r, z) => {
    for (let k = 0; k < p.length; k++) p[k] = coupling[k] && r[k] / coupling[k];
    multiplyDifferences(convection, p, carried);
    for (let k = 0; k < p.length; k++)
      carried[k] = held[k] ? 0 : carried[k] + (reaction[k] + friction * volumes[k]) * p[k];
    invert(carried, z);
  };
}

/**
 * Stands in for the inverse of the Schur complement S = C − D F⁻¹ G, on the corners: S⁻¹ ≈ M_ν⁻¹ + L⁻¹ N M⁻¹. The first
 * term is right for Stokes flow on any mesh. The second, with N for reaction and convection, is Cahouet and Chabard's
 * for time steps and Kay, Loghin and Wathen's for Navier-Stokes.
 */
export async function schurInverse(
  system: LinearSystem,
  { multiplier, velocities, operators }: Constraint,
  { vertices, parents }: Linear,
  cycle: LinearMap,
  pace: Pace,
): Promise<LinearMap> {
  const m = system.matrix.width;
  const pressure = operators();
  const own = Uint8Array.from(vertices, (i) => system.fixed[i * m + multiplier]);
  const pin = own.indexOf(HELD);
  const lone = pin >= 0 && pin === own.lastIndexOf(HELD);
  const released = lone ? system.fixed.with(vertices[pin] * m + multiplier, FREE) : system.fixed;
  const leaks = leaksOf({ ...system, fixed: released }, multiplier);
  // One held node only sets the level of a closed flow's pressure. Taking it for more would leave an eigenvalue near 0.
  const closed = lone && leaks.length === 0;
  const viscous = massInverse(pressure.viscousMass, closed ? own.with(pin, FREE) : own, system.geometry.d);

  const held = own.slice();
  for (const u of leaks.filter((u) => u % m !== multiplier))
    for (const end of [0, 1]) held[parents[2 * Math.floor(u / m) + end]] ||= HELD;
  if (!held.includes(HELD)) held[held.indexOf(FREE)] = HELD;
  const friction = wallFriction(
    system,
    velocities.map((a) => vertices.map((i) => i * m + a)),
    pressure.volumes,
    cycle,
  );
  const inertial = await inertialPart(pressure, friction, held, system.geometry, pace);

  const part = new Float64Array(own.length);
  return (r, z) => {
    if (closed) r[pin] = -r.reduce((sum, value) => sum + value, 0);
    viscous(r, z);
    inertial(r, part);
    addScaled(z, 1, part);
    const level = closed ? z[pin] : 0;
    for (let k = 0; k < z.length; k++) z[k] = own[k] === ABSENT ? 0 : z[k] - level;
  };
}
