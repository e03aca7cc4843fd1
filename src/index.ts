// Every name here is a promise to users: add with care, and never remove.

export { type Adaptation, type AdaptLevel, type AdaptOptions, adapt } from "./check/adapt.ts";
export { dolfinxFiles } from "./check/dolfinx/export.ts";
export { type ErrorOptions, type Errors, errorNorms, type Norms } from "./check/errors.ts";
export { freefemFiles } from "./check/freefem/export.ts";
export { errorIndicator, type Indicator } from "./check/indicator.ts";
export { type IntegralOptions, integrals, type PartIntegral } from "./check/integrals.ts";
export { type ComparisonOptions, compareSolvers, type SolverComparison, type SolverRun } from "./check/laboratory.ts";
export { manufacture } from "./check/manufacture/manufacture.ts";
export { convergenceStudy, type StudyOptions } from "./check/study.ts";
export type { OutputLimit, Study, StudyLevel } from "./check/study-types.ts";
export { sweepCsv } from "./check/sweep/report.ts";
export { type SweepOptions, sweep } from "./check/sweep/sweep.ts";
export type { Sweep, SweepPoint } from "./check/sweep/types.ts";
export { type SweepRange, sweepValues } from "./check/sweep/values.ts";
export { findWarnings, type Warning } from "./check/warnings/warnings.ts";
export { resultFile } from "./export/result-file.ts";
export { historyCsv, seriesFiles } from "./export/series.ts";
export { BVP, type BVPOptions, type Component, type ConditionOptions, type Labels } from "./fem/bvp.ts";
export type { Data, Datum, Names } from "./fem/datum.ts";
export { interpolate } from "./fem/interpolate.ts";
export type { AssembledSystem, AssembleOptions, ElementSystem } from "./fem/matrices.ts";
export type { Spectrum } from "./fem/modes/solve.ts";
export { type NodalValues as Field, normH1, normL2, normMax } from "./fem/norms.ts";
export {
  type Coefficients,
  elasticityOperator,
  type Material,
  type Operator,
  PDE,
  scalarOperator,
  systemOperator,
} from "./fem/operator.ts";
export type { Solution, SolveOptions } from "./fem/steady.ts";
export type { TimeReport } from "./fem/time/course.ts";
export { releaseGpu } from "./gpu/device.ts";
export { axisymmetricMesh } from "./mesh/axisymmetric.ts";
export { boxMesh } from "./mesh/box.ts";
export { readMesh } from "./mesh/formats/read.ts";
export type { Label, Mesh, Part } from "./mesh/mesh.ts";
export { quadraticMesh } from "./mesh/quadratic/quadratic.ts";
export { balance, type FieldBalance, type LabelFlux } from "./output/balance/balance.ts";
export { type MeshOptions, meshFromSpec as buildMesh } from "./problem/mesh-from-spec.ts";
export type { MeshSpec } from "./problem/mesh-schema.ts";
export type { Frame, ProblemProgress, Result, StepReport } from "./problem/result.ts";
export type { Problem } from "./problem/schema.ts";
export { parseProblem, validateProblem } from "./problem/validate.ts";
export { ProblemRunner, type RunOptions, solveProblem } from "./run/runner.ts";
export type { Simulation } from "./run/time/simulation.ts";
export type { Edit } from "./run/time/time-run.ts";
export { HaltedError } from "./run/time/time-step.ts";
export type { Progress, SolveReport } from "./solver/report.ts";
export type { CsrMatrix } from "./solver/sparse.ts";
export { type ErrorCode, VfemError } from "./support/errors.ts";
