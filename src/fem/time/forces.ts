import { type Assembled, Assembler, assembleLoad } from "../../assembly/assemble.ts";
import { isLoad } from "../../assembly/form.ts";
import { reactionsOf } from "../../solver/system.ts";
import { addScaled } from "../../solver/vectors.ts";
import type { Pace } from "../../support/pacer.ts";
import type { Source } from "../datum.ts";
import { type Discretization, discretize } from "../discretize.ts";
import { imbalanceAt } from "../nonlinear/equations.ts";
import type { Statement } from "../statement.ts";
import { atTime, termsOf, withTerms } from "./clock.ts";

export interface Tangent extends Assembled {
  discretization: Discretization;
}

/** The unknowns at an instant. Their fields are made only where a formula reads them. */
export interface Point {
  time: number;
  u: Float64Array;
  fields(): Float64Array[];
  /** The statement at that instant, and with those fields if it uses them. */
  statement(): Statement;
}

/** F(t, u): all of the equations but their derivatives in time. */
export interface Forces {
  /** Whether the matrix may change, with t or with u. */
  changing: boolean;
  /** In every row, fixed ones too. */
  at(point: Point): Promise<Float64Array>;
  /** ∂F/∂u. It is the same object for as long as it has not changed. */
  tangent(point: Point): Promise<Tangent>;
}

/** Remembers what was made for the last key. */
export function lastOf<Key, Value>(): (key: Key, make: () => Value) => Value {
  let last: { key: Key; value: Value } | undefined;
  return (key, make) => {
    if (!last || last.key !== key) last = { key, value: make() };
    return last.value;
  };
}

/** Assembles only what changes: nothing, or some loads, or everything once an instant, or the residual at each iterate. */
export function forcesOf(statement: Statement, moves: (source: Source) => boolean, pace: Pace): Forces {
  const assembler = new Assembler();
  const tangentAt = async (point: Point) => {
    const discretization = discretize(point.statement());
    return { discretization, ...(await assembler.assemble(discretization.form, pace)) };
  };
  if (statement.nonlinear) {
    const at = async ({ time, fields }: Point) => imbalanceAt(atTime(statement, time), fields());
    return { changing: true, at, tangent: tangentAt };
  }
  const moving = termsOf(statement).filter(({ source }) => moves(source));
  const changing = !moving.every(isLoad);
  const lastTangent = lastOf<number, Promise<Tangent>>();
  // SUPG makes its share of a load from the matrix's terms, so the two cannot be assembled apart.
  if (changing || (statement.stabilization && moving.length > 0)) {
    const tangent = (point: Point) => lastTangent(point.time, () => tangentAt(point));
    return { changing, tangent, at: async (point) => reactionsOf(await tangent(point), point.u) };
  }
  const loads = withTerms(statement, ({ source }) => moves(source));
  const lastLoad = lastOf<number, Float64Array>();
  const loadAt = (time: number) => lastLoad(time, () => assembleLoad(discretize(atTime(loads, time)).form));
  const tangent = (point: Point) =>
    lastTangent(0, async () => {
      const first = await tangentAt(point);
      if (moving.length === 0) return first;
      const still = withTerms(point.statement(), (term) => isLoad(term) && !moves(term.source));
      return { ...first, load: assembleLoad(discretize(still).form) };
    });
  const at = async (point: Point) => {
    const forces = reactionsOf(await tangent(point), point.u);
    if (moving.length > 0) addScaled(forces, -1, loadAt(point.time));
    return forces;
  };
  return { changing, at, tangent };
}
