import type { Problem } from "../../problem/schema.ts";

/** Whether each key of a problem decides its fields. The type makes a new key say so, or a stale answer could pass for solved. */
const DECIDES: Record<keyof Problem, boolean> = {
  $schema: false,
  version: false,
  title: false,
  description: false,
  subject: false,
  parameters: true,
  definitions: true,
  axisymmetric: true,
  mesh: true,
  steps: true,
  outputs: false,
  solver: true,
  view: false,
};

export const SOLVED_FROM = (Object.keys(DECIDES) as (keyof Problem)[]).filter((key) => DECIDES[key]);
