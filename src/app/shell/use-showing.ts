import { useMemo } from "react";
import type { Result } from "../../problem/result.ts";
import { numberText } from "../../viewer/colour/ticks.ts";
import type { Instant, ViewerProps } from "../../viewer/props.ts";
import { useMotion } from "../state/motion.ts";
import type { Picture } from "../state/solution.ts";

type Showing = Pick<ViewerProps, "problem" | "result" | "preview" | "drawn" | "series" | "caption" | "onPaint">;

/** The index of the mode that a view asks for, or of the last if there are fewer. */
export const modeIndex = ({ modes = [] }: Result, asked = 1): number => Math.min(asked, modes.length) - 1;

const eigenvaluesOf = ({ steps }: Result): number[] => steps.findLast((step) => step.eigenvalues)?.eigenvalues ?? [];

function swung({ fields }: Result, mode: Result["fields"], factor: number): Instant {
  const scaled = Object.entries(mode).map(([name, values]) => [name, values.map((value) => factor * value)]);
  return { fields: { ...fields, ...Object.fromEntries(scaled) } };
}

/** What the viewer gets: the picture as it is, or the frame of its run, or the mode that was picked. */
export function useShowing(picture: Picture | undefined, asked: number | undefined): Showing | undefined {
  const frame = useMotion((motion) => motion.frame);
  const swing = useMotion((motion) => motion.swing);
  const picked = useMemo(() => {
    const index = picture ? modeIndex(picture.result, asked) : -1;
    const mode = picture?.result.modes?.[index];
    if (!picture || !mode) return undefined;
    const result = { ...picture.result, fields: { ...picture.result.fields, ...mode } };
    const series = { id: mode, instants: [result, swung(result, mode, -1)] };
    return { mode, result, series, caption: `mode ${index + 1}, λ = ${numberText(eigenvaluesOf(result)[index])}` };
  }, [picture, asked]);
  const drawn = useMemo(
    () => (picked && swing !== undefined ? swung(picked.result, picked.mode, swing) : undefined),
    [picked, swing],
  );
  if (!picture) return undefined;
  const { problem, preview, result } = picture;
  if (frame || !picked) return frame ?? { problem, preview, result };
  return { problem, preview, drawn, result: picked.result, series: picked.series, caption: picked.caption };
}
