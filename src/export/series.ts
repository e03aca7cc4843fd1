import type { Frame, Result } from "../problem/result.ts";
import { VfemError } from "../support/errors.ts";
import { csvText } from "./csv.ts";
import { attribute, type StepFields, vtuText } from "./vtu.ts";

/** A column for the time, and one for each output. */
export function historyCsv({ times, history = {} }: Pick<Result, "times" | "history">): string {
  if (!times) throw new VfemError("input", 'There is no history, since no step has "time".');
  return csvText([[Object.hasOwn(history, "t") ? "(t)" : "t", times], ...Object.entries(history)]);
}

/** The file of frame k, counted from 0, in the series NAME.pvd. */
export const frameName = (name: string, k: number): string => `${name}-${String(k).padStart(4, "0")}.vtu`;

/** One frame as a .vtu file. `steps` tell which fields make a vector. */
export function frameVtu(mesh: Result["mesh"], steps: StepFields[], { fields }: Pick<Frame, "fields">): string {
  return vtuText({
    mesh,
    fields,
    steps: steps.filter((step) => step.fields.every((name) => Object.hasOwn(fields, name))),
  });
}

/** ParaView's list of the frames of a series, which lie beside it. */
export function pvdText(name: string, times: readonly number[]): string {
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">',
    "<Collection>",
    ...times.map((time, k) => `<DataSet timestep="${time}" part="0" file="${attribute(frameName(name, k))}"/>`),
    "</Collection>",
    "</VTKFile>",
    "",
  ].join("\n");
}

/** The name and the text of each file of a series for ParaView, one at a time: the frames, and then NAME.pvd. */
export function* seriesFiles(
  { mesh, steps, frames }: { mesh: Result["mesh"]; steps: StepFields[]; frames?: Pick<Frame, "time" | "fields">[] },
  name: string,
): Generator<[name: string, text: string]> {
  if (!frames)
    throw new VfemError("input", 'A series needs frames. Solve a step with "time", with the option "keepFrames".');
  for (const [k, frame] of frames.entries()) yield [frameName(name, k), frameVtu(mesh, steps, frame)];
  yield [
    `${name}.pvd`,
    pvdText(
      name,
      frames.map(({ time }) => time),
    ),
  ];
}
