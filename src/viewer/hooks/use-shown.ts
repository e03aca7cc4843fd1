import { useMemo } from "react";
import type { Colouring } from "../../problem/view-schema.ts";
import { type Span, widened } from "../colour/colour-scale.ts";
import { type Shown, shownOf } from "../picture/shown.ts";
import type { Catalogue } from "../quantities/catalogue.ts";
import type { Quantities } from "../quantities/quantities.ts";
import { type Course, useOverSeries } from "./use-over-series.ts";
import { useStable } from "./use-stable.ts";

/** With a `course`, the colour bar spans all of its instants. */
export function useShown(
  quantities: Quantities,
  catalogue: Catalogue,
  asked: Colouring | undefined,
  course: Course | undefined,
): Shown | undefined {
  const colouring = useStable(
    asked && { show: asked.show, palette: asked.palette, range: asked.range, log: asked.log },
  );
  const expression = colouring && (colouring.show ?? catalogue.first);
  const span = useOverSeries<Span>(colouring?.range ? undefined : course, quantities, expression, (sofar, instant) =>
    widened(sofar, instant.scalar(expression as string).data),
  );
  return useMemo(
    () => colouring && shownOf(quantities, catalogue, colouring, span),
    [quantities, catalogue, colouring, span],
  );
}
