import { Assembler } from "../../assembly/assemble.ts";
import { type Form, scaledTerm } from "../../assembly/form.ts";
import { Pencil } from "../../solver/eigen/pencil.ts";
import { HELD } from "../../solver/system.ts";
import { VfemError } from "../../support/errors.ts";
import type { Pace } from "../../support/pacer.ts";
import { listOf } from "../../support/words.ts";
import { type Discretization, systemOf } from "../discretize.ts";
import { hasMass } from "../mass.ts";
import { refuseOverflow } from "../prepare-system.ts";
import type { Statement } from "../statement.ts";
import { floatingPieces } from "./floating.ts";
import { type MassOrigin, mapTerms, massOf, massOriginOf, stiffnessOf } from "./forms.ts";
import { refuseUnpaired } from "./pairs.ts";
import {
  type Asymmetry,
  asymmetriesOf,
  constraintFactors,
  massNotHermitian,
  notHermitian,
  notSymmetric,
  refuseIndefiniteMass,
} from "./symmetry.ts";

/** K u = λ M u, assembled and checked. */
export interface Eigenproblem {
  stiffness: Discretization;
  mass: Form;
  origin: MassOrigin;
  pencil: Pencil;
  /** Lists of unknowns that are fixed only up to a constant. The first of each is held at 0. */
  floating: number[][];
  notes: string[];
}

function refuseNonlinear({ nonlinear, nonlinearMass }: Statement): void {
  if (!nonlinear && !nonlinearMass) return;
  const cause = nonlinear ? "is not linear in its own fields" : "has a mass that depends on its own fields";
  const advice =
    "To find the small vibrations about a state, solve for that in an earlier step, and use it in the coefficients.";
  throw new VfemError("input", `Modes need a linear problem, and this one ${cause}. ${advice}`);
}

/** A field whose equation has no second derivative, beside fields whose equations have, is most likely a pressure. */
function constraintAdvice({ form, components }: Discretization, origin: MassOrigin): string[] {
  const terms = form.patches.flatMap((patch) => patch.terms);
  const diffuses = (a: number) => terms.some(({ kind, row }) => row === a && (kind === "A" || kind === "diffusion"));
  const idle = components.filter((_, a) => !diffuses(a));
  if (origin !== "plain" || idle.length === 0 || idle.length === components.length) return [];
  const advice = "To make its equation a constraint, give dt or dtt to the other fields alone.";
  return [`With neither dt nor dtt, every field has a mass, and so has ${listOf(idle)}. ${advice}`];
}

async function systemFor(discretization: Discretization, pace: Pace) {
  const system = systemOf(discretization, await new Assembler().assemble(discretization.form, pace));
  refuseOverflow(system.matrix.values);
  return system;
}

/** `asGiven` is false once the constraints have been scaled. */
type Refusal = (asymmetries: Asymmetry[], asGiven: boolean) => VfemError;

/** The stiffness, with its constraints scaled so that it is symmetric. */
async function symmetricStiffness(given: Discretization, mass: Form, refusal: Refusal, pace: Pace) {
  const system = await systemFor(given, pace);
  const asymmetries = asymmetriesOf(system);
  if (asymmetries.length === 0) return { stiffness: given, system };
  const factors = constraintFactors(asymmetries, mass);
  if (factors.every((factor) => factor === 1)) throw refusal(asymmetries, true);
  const stiffness = { ...given, form: mapTerms(given.form, (term) => scaledTerm(term, factors[term.row])) };
  const scaled = await systemFor(stiffness, pace);
  const left = asymmetriesOf(scaled);
  if (left.length > 0) throw refusal(left, false);
  return { stiffness, system: scaled };
}

/** Assembles a statement's eigenproblem, and refuses one that is not linear and symmetric or has no modes. */
export async function eigenproblemOf(statement: Statement, pace: Pace, complex = false): Promise<Eigenproblem> {
  refuseNonlinear(statement);
  const origin = massOriginOf(statement);
  const given = stiffnessOf(statement);
  const mass = massOf(statement, origin, given.form);
  const notes = constraintAdvice(given, origin);
  const refusal: Refusal = (asymmetries, asGiven) =>
    complex ? notHermitian() : notSymmetric(asymmetries, given, asGiven ? notes : []);
  const { stiffness, system } = await symmetricStiffness(given, mass, refusal, pace);
  const inertial = await systemFor({ ...given, form: mass }, pace);
  if (asymmetriesOf(inertial).length > 0) {
    if (complex) throw massNotHermitian(origin);
    throw new VfemError("input", `Modes need a symmetric mass, and the matrix of ${origin} is not symmetric.`);
  }
  let pencil = new Pencil(system, inertial.matrix);
  refuseIndefiniteMass(pencil, mass);
  if (complex) refuseUnpaired(pencil);
  if (pencil.massive === 0) {
    const cause =
      pencil.massless.length > 0
        ? `the coefficient of ${origin} is 0 everywhere`
        : "every unknown has a Dirichlet value";
    throw new VfemError("input", `There are no modes, since ${cause}.`);
  }
  if (origin === "dtt" && hasMass(statement, "dt"))
    notes.push("These are the modes without damping: the terms with dt are left out.");
  const floating = floatingPieces(pencil);
  if (floating.length > 0) {
    for (const [first] of floating) system.fixed[first] = HELD;
    pencil = new Pencil(system, inertial.matrix);
    const fields = new Set(floating.map(([first]) => statement.components[first % mass.m]));
    notes.push(`Nothing anchors ${listOf([...fields])} where it has no mass, so there it is given zero mean.`);
  }
  return { stiffness, mass, origin, pencil, floating, notes };
}
