import type { Form } from "../assembly/form.ts";
import type { InnerSolver } from "../solver/inner.ts";
import type { Structure } from "../solver/structure.ts";
import { GAINS, iterationCosts, type Workload } from "./costs.ts";
import type { Profile } from "./device.ts";

/** From this contrast, Jacobi's iterations cannot be guessed from the mesh. */
const MOST_CONTRAST = 1e3;
/** A round that costs so many times multigrid's set-up shows that the guess was wrong, unless it is short anyway. */
const OVERRUN = { setUps: 2, iterations: 2_000 };

/**
 * Chooses between Jacobi and multigrid for CG on one mesh, as one chooses between renting and buying. Jacobi needs no
 * set-up. Multigrid is bought as soon as all that Jacobi has cost more, and would cost more next, could have paid for it.
 */
export class JacobiAccount {
  /** Whether the choice in this run is the account's, and not the user's. */
  open = false;
  private readonly form: Pick<Form, "mesh" | "m">;
  private readonly costs: ReturnType<typeof iterationCosts>;
  /** Seconds. */
  private rent = 0;

  constructor({ mesh, m }: Form, workload: Workload, profile: Profile) {
    this.form = { mesh, m };
    this.costs = iterationCosts(workload, profile);
  }

  /** Whether it is time to buy. */
  get spent(): boolean {
    return this.rent > this.costs.setUp;
  }

  fits({ mesh, m }: Form): boolean {
    return mesh === this.form.mesh && m === this.form.m;
  }

  choose({ massLike, contrast }: Structure, bought: boolean): "jacobi" | "multigrid" {
    const { jacobi, multigrid, setUp } = this.costs;
    this.open = !massLike;
    if (massLike) return "jacobi";
    const next = GAINS.verified.decades * Math.max(0, jacobi - multigrid);
    return contrast < MOST_CONTRAST && !bought && this.rent + next < setUp ? "jacobi" : "multigrid";
  }

  charge(iterations: number, reduction: number): void {
    const { jacobiIteration, multigrid } = this.costs;
    if (reduction > 0) this.rent += Math.max(0, iterations * jacobiIteration + Math.log10(reduction) * multigrid);
  }

  /** The same solver, charged for, and stopped if it overruns. */
  charging(inner: InnerSolver): InnerSolver {
    const { jacobiIteration, setUp } = this.costs;
    const most = Math.max(OVERRUN.iterations, Math.ceil((OVERRUN.setUps * setUp) / jacobiIteration));
    return {
      ...inner,
      solve: async (r, d, request) => {
        const outcome = await inner.solve(r, d, { ...request, maxIterations: Math.min(most, request.maxIterations) });
        this.charge(outcome.iterations, outcome.reduction ?? 1);
        return outcome.iterations < most ? outcome : { ...outcome, failure: "it was slower than multigrid would be" };
      },
    };
  }
}
