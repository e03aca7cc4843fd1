/** A place in a problem file, such as `["steps", 0, "equations", 1, "f"]`. */
export type Path = readonly (string | number)[];

export type ErrorCode =
  "input" | "expression" | "unknown-name" | "mesh" | "limit" | "singular" | "convergence" | "backend";

export interface ErrorDetails {
  path?: Path;
  /** Offset of the mistake in an expression's text, from 0. */
  position?: number;
  /** The name that an `unknown-name` error is about. */
  unknownName?: string;
  /** The notes of the mesh on which it failed, which often hold the cause. The message ends with them. */
  meshNotes?: readonly string[];
}

/** Every failure that the input or the machine can cause. Any other exception is a bug. */
export class VfemError extends Error {
  override readonly name = "VfemError";
  readonly code: ErrorCode;
  /** The message without its place, to show beside the field itself. */
  readonly reason: string;
  readonly details: ErrorDetails;

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const { path, meshNotes = [] } = details;
    const placed = path?.length ? `${formatPath(path)}: ${reason}` : reason;
    super([placed, ...meshNotes.map((note) => `Note on the mesh: ${note}`)].join("\n"));
    this.code = code;
    this.reason = reason;
    this.details = details;
  }
}

export function formatPath(path: Path): string {
  return path.map((key, k) => (typeof key === "number" ? `[${key}]` : k === 0 ? key : `.${key}`)).join("");
}

/** Gives a place to one of our errors that has none yet. Anything else comes back as it is. */
export function locate(error: unknown, path: Path): unknown {
  if (!(error instanceof VfemError) || error.details.path) return error;
  return new VfemError(error.code, error.reason, { ...error.details, path });
}

/** Runs `work`, blaming `path` for its errors unless they name a place already. */
export function at<T>(path: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locate(error, path);
  }
}

/** Puts `prefix` before the place that an error names. A mistake in a definition stays where it is. */
export function nested(error: unknown, prefix: Path): unknown {
  if (!(error instanceof VfemError) || !error.details.path) return locate(error, prefix);
  if (error.details.path[0] === "definitions") return error;
  return new VfemError(error.code, error.reason, { ...error.details, path: [...prefix, ...error.details.path] });
}

/** Runs `work`, whose errors name places relative to `prefix`. */
export function within<T>(prefix: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw nested(error, prefix);
  }
}

/** Adds a mesh's notes to one of our errors. Anything else comes back as it is. */
export function noted(error: unknown, meshNotes: readonly string[]): unknown {
  if (!(error instanceof VfemError) || meshNotes.length === 0 || error.details.meshNotes) return error;
  return new VfemError(error.code, error.reason, { ...error.details, meshNotes });
}

/** Runs `work` on a mesh, whose notes go with any failure. */
export async function withNotesOf<T>({ notes }: { notes: readonly string[] }, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw noted(error, notes);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
