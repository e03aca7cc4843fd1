import { useEffect, useMemo, useReducer } from "react";
import type { Instant, Series } from "../props.ts";
import { complaintOf, type Quantities } from "../quantities/quantities.ts";

/** A long series is gone through in slices of this length, between which the page stays alive. */
const SLICE_MS = 8;

/** A series, with the means to evaluate expressions at its instants. */
export interface Course extends Series {
  quantitiesAt(instant: Instant): Quantities;
}

/**
 * Folds the present instant and all those of a series into one value, each once. `fold` returns what it was given if
 * an instant adds nothing. Another `key` starts afresh, and with no key or no series there is no value.
 */
export function useOverSeries<T>(
  course: Course | undefined,
  present: Quantities,
  key: string | undefined,
  fold: (sofar: T | undefined, quantities: Quantities) => T | undefined,
): T | undefined {
  const [, renew] = useReducer((count: number) => count + 1, 0);
  const id = course?.id;
  const tally = useMemo(
    () => (id && key !== undefined ? { seen: new WeakSet<object>(), value: undefined as T | undefined } : undefined),
    [id, key],
  );
  const add = (fields: object, quantities: () => Quantities) => {
    if (!tally || tally.seen.has(fields)) return;
    tally.seen.add(fields);
    // An instant may lack what is shown, as all but the last lack the fields of a later step.
    complaintOf(() => (tally.value = fold(tally.value, quantities())));
  };
  /** Whether it got to the end. */
  const slice = () => {
    const began = performance.now();
    for (const [k, instant] of (tally && course?.instants.entries()) ?? []) {
      if (k > 1 && performance.now() - began > SLICE_MS) return false;
      add(instant.fields, () => (course as Course).quantitiesAt(instant));
    }
    return true;
  };
  add(present.solved.fields, () => present);
  const done = slice();
  useEffect(() => {
    const timer = done ? undefined : setTimeout(renew);
    return () => clearTimeout(timer);
  });
  return tally?.value;
}
