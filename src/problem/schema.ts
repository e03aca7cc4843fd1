import { z } from "zod";
import { DATA_CHOICES } from "../fem/statement.ts";
import { SCHEMES } from "../fem/time/schedule.ts";
import { BACKENDS, METHODS, PRECONDITIONERS } from "../solver/report.ts";
import { LIMITS } from "../support/limits.ts";
import { plural } from "../support/words.ts";
import { datum, label, name } from "./datum-schema.ts";
import { meshSchema } from "./mesh-schema.ts";
import { outputSchema } from "./output-schema.ts";
import { SUBJECTS } from "./subjects.ts";
import { viewSchema } from "./view-schema.ts";

export const VERSION = 1;

const byComponent = z.union([datum, z.array(datum)], "Expected one datum, or a list with one datum a component.");
const dimension = z.int().min(0);
const fields = z.array(name).min(1).max(LIMITS.components);

const scalarOperator = z.strictObject({
  A: z.union([datum, z.array(z.array(datum))], "Expected one datum, or a square matrix as a list of rows.").optional(),
  b: z.array(datum).optional(),
  c: z.array(datum).optional(),
  a0: datum.optional(),
});

const material = z.union(
  [
    z.strictObject({ lambda: datum, mu: datum, expansion: datum.optional() }),
    z.strictObject({
      E: datum,
      nu: datum,
      plane: z.enum(["strain", "stress"]).optional(),
      expansion: datum.optional(),
    }),
  ],
  'Expected "lambda" and "mu", or "E" and "nu".',
);

const operator = z.union(
  [scalarOperator, z.array(z.array(scalarOperator.nullable())), z.strictObject({ elasticity: material })],
  "Expected {A, b, c, a0}, an m×m list of those, or {elasticity}.",
);

const mass = z.union(
  [datum, z.array(datum), z.array(z.array(datum))],
  "Expected one datum, a list with one for each field, or a square matrix as a list of rows.",
);

const equation = z
  .strictObject({
    pde: z
      .union([z.string(), z.array(z.string())], "Expected an equation as text, or a list with one for each field.")
      .optional(),
    operator: operator.optional(),
    f: byComponent.optional(),
    dt: mass.optional(),
    dtt: mass.optional(),
    regions: z.array(label).optional(),
    dimension: dimension.optional(),
  })
  .refine(
    ({ pde, operator, f }) => pde === undefined || (operator === undefined && f === undefined),
    'An equation has either "pde", or "operator" and "f". Write the source into the typed equation.',
  )
  .refine(
    ({ pde, dt, dtt }) => pde === undefined || (dt === undefined && dtt === undefined),
    'An equation has either "pde", or "dt" and "dtt". Write dt(u) or dtt(u) into the typed equation.',
  );

const condition = z
  .strictObject({
    labels: z.array(label),
    components: z.array(z.string()).optional(),
    dimension: dimension.optional(),
    dirichlet: byComponent.optional(),
    robin: z.strictObject({ a: byComponent.optional(), g: byComponent.optional() }).optional(),
    total: z.literal(true).optional(),
    periodic: z.literal(true).optional(),
  })
  .refine(
    ({ dirichlet, robin, periodic }) => [dirichlet, robin, periodic].filter((kind) => kind !== undefined).length === 1,
    'A condition has either "dirichlet" or "robin", or is "periodic". For Neumann, write "robin": {"g": …}.',
  )
  .refine(
    ({ labels, periodic }) => !periodic || labels.length === 2,
    "A periodic condition has two labels. Write one condition for each direction.",
  )
  .refine(
    ({ total, robin }) => !total || (robin !== undefined && robin.a === undefined),
    '"total" goes with "robin": {"g": …} and no "a". Then g is what enters through the whole of each label.',
  );

const degree = z.literal([1, 2]);

const time = z.strictObject({
  from: datum.optional(),
  to: datum.optional(),
  steps: datum.optional(),
  scheme: z.enum(SCHEMES).optional(),
  tolerance: datum.optional(),
  frames: datum.optional(),
  interval: datum.optional(),
});

const modes = z.strictObject({ count: datum, near: datum.optional() });

const solveStep = z.strictObject({
  solve: fields,
  subject: z.enum(SUBJECTS).optional(),
  degree: z.union([degree, z.array(degree)], "Expected 1 or 2, or a list with one of those for each field.").optional(),
  data: z.enum(DATA_CHOICES).optional(),
  complex: z.boolean().optional(),
  equations: z.array(equation).min(1).max(LIMITS.equations),
  boundary: z.array(condition).optional(),
  exact: byComponent.optional(),
  initial: byComponent.optional(),
  ramp: z.strictObject({ parameter: name, from: datum }).optional(),
  time: time.optional(),
  initialRate: byComponent.optional(),
  modes: modes.optional(),
  stabilization: z.literal("supg").optional(),
});

const applyStep = z.strictObject({ apply: fields, operator, to: z.array(z.string()).min(1).max(LIMITS.components) });

const slider = z.strictObject({
  value: z.number(),
  min: z.number().optional(),
  max: z.number().optional(),
  step: z.number().positive().optional(),
  scale: z.enum(["linear", "log"]).optional(),
  description: z.string().optional(),
});

const solver = z.strictObject({
  backend: z.enum(BACKENDS).optional(),
  method: z.enum(METHODS).optional(),
  preconditioner: z.enum(PRECONDITIONERS).optional(),
  tolerance: z.number().positive().lt(1).optional(),
});

const byName = <Value extends z.ZodType>(value: Value) =>
  z
    .record(name, value)
    .refine((all) => Object.keys(all).length <= LIMITS.names, `There may be at most ${plural(LIMITS.names, "name")}.`);

export const problemSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(VERSION),
  title: z.string().optional(),
  description: z.string().optional(),
  subject: z.enum(SUBJECTS).optional(),
  parameters: byName(z.union([z.number(), slider], "Expected a number, or {value, min, max}.")).optional(),
  definitions: byName(datum).optional(),
  axisymmetric: z.boolean().optional(),
  mesh: meshSchema,
  steps: z
    .array(z.union([solveStep, applyStep], 'A step has either "solve" or "apply".'))
    .min(1)
    .max(LIMITS.steps),
  outputs: byName(outputSchema).optional(),
  solver: solver.optional(),
  view: viewSchema.optional(),
});

export type Problem = z.infer<typeof problemSchema>;
export type Step = Problem["steps"][number];
export type SolveStep = z.infer<typeof solveStep>;
export type ApplyStep = z.infer<typeof applyStep>;
export type EquationSpec = z.infer<typeof equation>;
export type MassSpec = z.infer<typeof mass>;
export type TimeSpec = z.infer<typeof time>;
export type ModesSpec = z.infer<typeof modes>;
export type ConditionSpec = z.infer<typeof condition>;
export type OperatorSpec = z.infer<typeof operator>;
export type ScalarOperatorSpec = z.infer<typeof scalarOperator>;
export type MaterialSpec = z.infer<typeof material>;

/** The names of the fields that a step gives. */
export const fieldsOf = (step: Step): string[] => ("solve" in step ? step.solve : step.apply);

export const isElastic = ({ equations }: SolveStep): boolean =>
  equations.some(({ operator = {} }) => "elasticity" in operator);

/** Whether the step leaves out the derivatives in time. */
export const isSteady = ({ time, modes }: SolveStep): boolean => !time && !modes;
