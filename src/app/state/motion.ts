import { create } from "zustand";
import type { Problem } from "../../problem/schema.ts";
import type { ViewerProps } from "../../viewer/props.ts";

/** What the page needs of the run in the player. */
export interface RunControl {
  /** Lets a run with no end go on with a changed problem. False if it has to start again. */
  steer(problem: Problem): boolean;
  /** Stops computing. The frames stay in the player. */
  retire(): void;
  /** Empties the player. */
  close(): void;
}

/** The moving part of the picture. The player and the list of modes write it, and they are loaded only when needed. */
export interface Motion {
  control?: RunControl;
  /** The frame of a run that is on show, in place of the picture's result. */
  frame?: Pick<ViewerProps, "problem" | "result" | "preview" | "series" | "caption" | "onPaint">;
  /** The outputs at that frame, unless it is the end of the run. */
  outputs?: Record<string, number>;
  /** Whether a run with no end is waiting for the user. */
  paused?: boolean;
  /** The factor, from −1 to 1, of a mode that vibrates. */
  swing?: number;
  formats?: ViewerProps["formats"];
}

export const useMotion = create<Motion>(() => ({}));
