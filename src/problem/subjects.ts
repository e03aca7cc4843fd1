/** What a problem may say that it is about. That chooses the page's words and presets, and never changes a number. */
export const SUBJECTS = [
  "heat",
  "electrostatics",
  "magnetostatics",
  "elasticity",
  "flow",
  "acoustics",
  "mathematics",
] as const;

export type Subject = (typeof SUBJECTS)[number];

export const SUBJECT_TITLES: Record<Subject, string> = {
  heat: "Heat",
  electrostatics: "Electrostatics",
  magnetostatics: "Magnetostatics",
  elasticity: "Elasticity",
  flow: "Flow",
  acoustics: "Acoustics",
  mathematics: "Mathematics",
};

/** A step's own subject comes before the problem's. */
export const statedSubject = (problem: { subject?: Subject }, step: { subject?: Subject }): Subject | undefined =>
  step.subject ?? problem.subject;
