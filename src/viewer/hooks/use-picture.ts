import { useMemo } from "react";
import { levelsOf } from "../colour/colour-scale.ts";
import { useViewing } from "../context.ts";
import type { Levels } from "../picture/levels.ts";
import { type Picture, USUAL_CONTOURS, USUAL_ISOSURFACES } from "../picture/picture.ts";
import type { Shown } from "../picture/shown.ts";
import { useStable } from "./use-stable.ts";

/** `asked` is true for about `usual` round levels, or their rough number, or the levels themselves. */
function useLevels(
  { field }: Shown,
  wanted: boolean | number | number[] | undefined,
  usual: number,
): Levels | undefined {
  const asked = useStable(wanted);
  return useMemo(() => {
    if (!asked || !field || field.values.perCell) return undefined;
    const values = Array.isArray(asked) ? asked : levelsOf(field.scale, asked === true ? usual : asked);
    return { data: field.values.data, scale: field.scale, values };
  }, [asked, field, usual]);
}

export function usePicture(shown: Shown): Picture {
  const { scene, view, inks, props } = useViewing();
  const contours = useLevels(shown, view.contours, USUAL_CONTOURS);
  const isosurfaces = useLevels(shown, scene.body.piece.d === 3 && view.isosurfaces, USUAL_ISOSURFACES);
  return { scene, shown, inks, contours, isosurfaces, nodal: props.result.modes && view.nodal !== false };
}
