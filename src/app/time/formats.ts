import { historyCsv } from "../../export/series.ts";
import { runJob } from "../../viewer/cards/jobs.ts";
import type { Format, Writing } from "../../viewer/props.ts";
import { fileNameOf } from "../../viewer/save/download.ts";
import { useWork } from "../state/work.ts";
import { paceOf, usePlayer } from "./player.ts";
import type { Run } from "./run.ts";

/** Of a quicker run, a video leaves frames out. */
const MOST_FRAMES_A_SECOND = 60;

/** The kept frames, at the player's speed. */
async function film(run: Run, writing: Writing): Promise<File> {
  const { videoOf } = await import("../../viewer/save/video.ts");
  const { place, playing, held, filming } = usePlayer.getState();
  if (filming) throw new Error("Another video is being made.");
  usePlayer.setState({ playing: false, held: true, filming: true });
  try {
    const pace = paceOf(run);
    const slot = (number: number) => Math.floor((number * MOST_FRAMES_A_SECOND) / pace);
    const numbers = run.reel.frames
      .map(({ number }) => number)
      .filter((number, k, all) => k === all.length - 1 || slot(number) < slot(all[k + 1]));
    const seconds = [...numbers, numbers[numbers.length - 1] + 1].map((number) => (number - numbers[0]) / pace);
    const show = (k: number) => {
      if (usePlayer.getState().run !== run) throw new Error("The problem was changed meanwhile.");
      usePlayer.setState({ place: numbers[k] });
    };
    return await videoOf(writing, { seconds, show });
  } finally {
    usePlayer.setState({ filming: false, ...(usePlayer.getState().run === run && { place, playing, held }) });
  }
}

function historyOf({ reel }: Run): string {
  if (reel.history.size === 0)
    throw new Error("The problem has no outputs. Pin a probe, or add one in the Equation tab.");
  return historyCsv({ times: reel.times, history: Object.fromEntries(reel.history) });
}

/** What can be exported of a run as a whole, as far as it has been computed. */
export function formatsOf(run: Run): Format[] {
  const series: Format = {
    label: "PVD",
    hint: "The kept frames for ParaView, zipped",
    ending: "-series.zip",
    write() {
      const { mesh, steps } = run.picture.result;
      const frames = run.reel.frames.map(({ time, fields }) => ({ time, fields }));
      const name = fileNameOf(useWork.getState().problem, "");
      return runJob((jobs) => jobs.seriesArchive({ mesh, steps, frames }, name));
    },
  };
  return [
    {
      label: "Video",
      hint: "The kept frames, as they play",
      ending: ".mp4",
      pictorial: true,
      write: (writing) => film(run, writing),
    },
    {
      label: "History",
      hint: "The outputs against time, as CSV",
      ending: "-history.csv",
      write: async () => historyOf(run),
    },
    ...(run.picture.result.mesh.dim > 3 ? [] : [series]),
  ];
}
