import { Assembler, assembleLoad } from "../../assembly/assemble.ts";
import { type Assembled, isLoad } from "../../assembly/form.ts";
import { reactionsOf } from "../../solver/system.ts";
import { addScaled } from "../../solver/vectors.ts";
import type { Pace } from "../../support/pacer.ts";
import type { Source, SourceTerm } from "../datum.ts";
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
  /** A statement at that instant, and with those fields if it uses them. */
  bind(statement: Statement): Statement;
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
    const discretization = discretize(point.bind(statement));
    return { discretization, ...(await assembler.assemble(discretization.form, pace)) };
  };
  if (statement.nonlinear) {
    // A product with a matrix is far quicker than an integral, so only the rest is integrated. SUPG mixes the two.
    const isLinear = ({ linear }: SourceTerm) => Boolean(linear && !statement.stabilization);
    const linear = { ...withTerms(statement, isLinear), nonlinear: false, stabilization: undefined };
    const [matrixPart, rest] = [forcesOf(linear, moves, pace), withTerms(statement, (term) => !isLinear(term))];
    const at = async (point: Point) => {
      const forces = await matrixPart.at(point);
      addScaled(forces, 1, imbalanceAt(atTime(rest, point.time), point.fields()));
      return forces;
    };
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
      const still = withTerms(point.bind(statement), (term) => isLoad(term) && !moves(term.source));
      return { ...first, load: assembleLoad(discretize(still).form) };
    });
  const at = async (point: Point) => {
    const forces = reactionsOf(await tangent(point), point.u);
    if (moving.length > 0) addScaled(forces, -1, loadAt(point.time));
    return forces;
  };
  return { changing, at, tangent };
}
