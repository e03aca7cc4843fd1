/** With no exact solution, a level's norms are those of its difference from the next, and the last level has none. */
export interface StudyLevel {
  unknowns: number;
  /** The longest edge, or in a study in time the length of a step. */
  h: number;
  /** How many steps in time were taken, if any. */
  steps?: number;
  /** Those of a step with `modes`, which has no norms. */
  eigenvalues?: number[];
  L2: number | null;
  H1: number | null;
  max: number | null;
  /** The problem's outputs on this level, if it has any. */
  outputs?: Record<string, number>;
}

/** Where an output is heading as the cells shrink to nothing. */
export interface OutputLimit {
  /** `null` where the values do not settle, or there is only one. */
  limit: number | null;
  /** An estimate of how far the true value may be from `limit`. */
  error: number | null;
  /** The order in h that the last three values show; `null` if they show none. */
  order: number | null;
}

export interface Study {
  /** What is halved from level to level: the cells or the steps. */
  refined: "space" | "time";
  /** What the norms measure: the error against the exact solution, or the difference from the next level. */
  against: "exact" | "next level";
  levels: StudyLevel[];
  /** Slopes of log error against log h over the finest three levels; `null` without two errors above rounding. */
  orders: { L2: number | null; H1: number | null };
  /** The orders of a smooth solution with the step's elements, or in time with its scheme. */
  theory: { L2: number; H1: number };
  outputs: Record<string, OutputLimit>;
  /** For a step with `modes`, where each eigenvalue is heading. In theory its order is twice that in H1. */
  eigenvalues?: OutputLimit[];
  /** What the orders mean, and anything else that the user should know. */
  notes: string[];
}
