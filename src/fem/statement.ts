import { slot } from "../assembly/form.ts";
import type { Mesh, Part } from "../mesh/mesh.ts";
import type { Pairing } from "../mesh/periodic/pairing.ts";
import type { Law } from "../pde/law.ts";
import type { Degree } from "../space/lagrange.ts";
import { type Path, VfemError } from "../support/errors.ts";
import { plural } from "../support/words.ts";
import { byComponent, type Data, type Names, type Source, type SourceTerm } from "./datum.ts";

/** Each datum is replaced by its P1 interpolant, or evaluated at quadrature points inside each cell. */
export const DATA_CHOICES = ["interpolated", "quadrature"] as const;

export type DataChoice = (typeof DATA_CHOICES)[number];

/** Linear elements interpolate their data, as fc-vfemP1 does. That would cost quadratic ones an order, and on an axis a datum may have no value. */
export const defaultData = (degrees: readonly Degree[], axisymmetric = false): DataChoice =>
  degrees.includes(2) || axisymmetric ? "quadrature" : "interpolated";

/** The first and the second derivative in time. */
export const RATES = ["dt", "dtt"] as const;

export type Rate = (typeof RATES)[number];

export interface Equation {
  dimension: number;
  parts: Part[];
  terms: SourceTerm[];
  /** Of a symbolic step: what the terms are the tangent of, one for each row, with its place in the file. */
  laws?: (Law & { path: Path })[];
  /** What multiplies the derivatives in time, as terms of the kind a0. A steady step has none. */
  mass?: Record<Rate, SourceTerm[]>;
}

/** What holds for one component on some parts of one dimension. */
export type Condition = { dimension: number; parts: Part[]; component: number } & (
  | { dirichlet: Source }
  /** `tangent` takes the place of a and g where they use the unknowns or derivatives. */
  | { a: Source; g: Source; tangent?: SourceTerm[] }
);

/** ∫ a u v and ∫ g v, or their tangent. */
export const robinTerms = ({ a, g, component, tangent }: Extract<Condition, { a: Source }>): SourceTerm[] =>
  tangent ?? [
    { ...slot("a0", component), source: a },
    { ...slot("f", component), source: g },
  ];

/** Two parts on which one component has the same values. */
export interface Periodicity extends Pairing {
  parts: Part[];
  component: number;
  path: Path;
}

/** A boundary value problem with its labels and shapes checked. Later entries override earlier ones. */
export interface Statement {
  /** Quadratic if any component has degree 2, and linear if none has. */
  mesh: Mesh;
  /** The names of the components, for messages. */
  components: string[];
  degrees: Degree[];
  data: DataChoice;
  names: Names;
  equations: Equation[];
  conditions: Condition[];
  periodic?: Periodicity[];
  stabilization?: "supg";
  /** Set if the components are displacements, radial and axial in turn. A radial one is 0 on the axis. */
  radial?: boolean;
  /** Set if the terms are the tangent of a nonlinear problem, at the unknowns' values among the fields of `names`. */
  nonlinear?: boolean;
  /** Set if a coefficient of a derivative in time uses the unknowns. */
  nonlinearMass?: boolean;
  /** Set if the parameter t among `names` is time, which may be given another value. */
  clock?: boolean;
}

export const isRadial = ({ radial = false }: Pick<Statement, "radial">, component: number): boolean =>
  radial && component % 2 === 0;

/** What a statement needs of an operator. */
export interface Terms {
  /** The number of fields, in a space of `dim` dimensions. */
  components(dim: number): number;
  /** Checks the shapes of the data against `dim`. Errors start their paths with `path`. */
  terms(dim: number, path: Path, axisymmetric?: boolean): SourceTerm[];
}

export function operatorTerms(operator: Terms, { dim, axisymmetric }: Mesh, m: number, path: Path): SourceTerm[] {
  const found = operator.components(dim);
  if (found === m) return operator.terms(dim, path, axisymmetric);
  const reason = `The operator acts on ${plural(found, "field")}, but there ${m === 1 ? "is 1" : `are ${m}`}.`;
  throw new VfemError("input", `${reason}${found === 1 ? ` A system takes a ${m}×${m} list of operators.` : ""}`, {
    path,
  });
}

export function equationTerms(operator: Terms | null, f: Data, mesh: Mesh, m: number, path: Path): SourceTerm[] {
  return [
    ...(operator ? operatorTerms(operator, mesh, m, [...path, "operator"]) : []),
    ...byComponent(f, m, [...path, "f"]).map((source, row) => ({ ...slot("f", row), source })),
  ];
}

/** One degree for each of m components, from one for all or a list. */
export function degreesOf(given: number | readonly number[], m: number, path: Path = []): Degree[] {
  return byComponent(given, m, path).map((source) => {
    const degree = "datum" in source && source.datum;
    if (degree === 1 || degree === 2) return degree;
    throw new VfemError("input", `The degree of the elements is 1 or 2, not ${JSON.stringify(degree)}.`, { path });
  });
}
