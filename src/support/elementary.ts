/**
 * Elementary functions that give the same bits in every JavaScript engine, as those of Math do not. One bit decides a
 * tie in the mesher, and so changes the mesh. They use only + − × ÷ and √, which IEEE 754 fixes exactly.
 *
 * The methods and the polynomials' coefficients of sin, cos, tan, atan, exp, log and pow are those of Sun's fdlibm, which
 * Node 20 follows, so meshes made there with Math are made again. Stored problems depend on every bit: do not reorder.
 */
import { acosh, asinh, atanh, cosh, exp, log, log2, log10, sinh, tanh } from "./elementary/exponential.ts";
import { cbrt, hypot, pow } from "./elementary/power.ts";
import { acos, asin, atan, atan2, cos, sin, tan } from "./elementary/trigonometry.ts";

const PORTABLE = {
  ...{ sin, cos, tan, asin, acos, atan, atan2 },
  ...{ sinh, cosh, tanh, asinh, acosh, atanh },
  ...{ exp, log, log2, log10, cbrt, pow, hypot },
};

/** Call its members in place, as `elementary.sin(x)`, since `withEngineMath` swaps them. */
export const elementary = { ...PORTABLE };

let borrowers = 0;

/**
 * Runs `work` with the engine's own functions, to make again a mesh that was made with them. The swap is global, so the
 * work must not wait for timers or messages.
 */
export async function withEngineMath<T>(work: () => T | Promise<T>): Promise<T> {
  for (const name of Object.keys(PORTABLE)) Object.assign(elementary, { [name]: Math[name as keyof typeof PORTABLE] });
  borrowers++;
  try {
    return await work();
  } finally {
    if (--borrowers === 0) Object.assign(elementary, PORTABLE);
  }
}
