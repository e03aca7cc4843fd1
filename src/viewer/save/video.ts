import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_HIGH,
  WebMOutputFormat,
} from "mediabunny";
import { flushSync } from "react-dom";
import type { Writing } from "../props.ts";
import { drawFigure } from "./png.ts";

/** What every player of videos takes. */
const LARGEST = { width: 1920, height: 1080 };

export interface Film {
  /** The second at which each frame appears, and then the one at which the last ends. */
  seconds: number[];
  /** Puts a frame in the figure. */
  show(frame: number): void;
}

/** Films the figure frame by frame, however long each takes to draw. MP4 where the browser can encode it, else WebM. */
export async function videoOf({ figure, paper, say }: Writing, { seconds, show }: Film): Promise<File> {
  const box = figure.getBoundingClientRect();
  const density = Math.min(2, LARGEST.width / box.width, LARGEST.height / box.height);
  // Encoders want even sides.
  const [width, height] = [box.width, box.height].map((side) => 2 * Math.round((density * side) / 2));
  const codec = await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], { width, height });
  if (!codec)
    throw new Error("This browser cannot encode a video here. That needs WebCodecs, on a page served over HTTPS.");
  const format = codec === "avc" ? new Mp4OutputFormat() : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_HIGH });
  output.addVideoTrack(source);
  await output.start();
  try {
    const count = seconds.length - 1;
    for (let k = 0; k < count; k++) {
      say(`Filming frame ${k + 1} of ${count}…`);
      flushSync(() => show(k));
      // The canvas has a React root of its own, which follows in a later task.
      await new Promise((resolve) => setTimeout(resolve));
      if (!figure.isConnected) throw new Error("The picture was closed.");
      await drawFigure(figure, paper, canvas);
      await source.add(seconds[k], seconds[k + 1] - seconds[k]);
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return new File([output.target.buffer as ArrayBuffer], format.fileExtension);
}
