import { frameDrawn } from "../../viewer/scene/first-frame.ts";
import { type Solution, useSolution } from "./solution.ts";

/** A picture that is not drawn by then is out of sight, or cannot be drawn. */
const DRAWING_MS = 8000;
/** A first solve that takes longer leaves the connection idle. */
const SOLVING_MS = 1500;

const wait = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));

function when(holds: (solution: Solution) => unknown): Promise<Solution> {
  return new Promise((resolve) => {
    const stop = useSolution.subscribe((solution) => {
      if (!holds(solution)) return;
      stop();
      resolve(solution);
    });
  });
}

/** Resolves once the first picture is drawn, or there is to be none. Scripts that it does not need are fetched then. */
export const firstPicture: Promise<void> = when(({ last, picture }) => last ?? picture).then(
  ({ picture }) => picture && Promise.race([frameDrawn(picture.result.mesh), wait(DRAWING_MS)]),
);

/** The same, but it does not wait out a long solve. */
export const firstPictureOrLull: Promise<void> = Promise.race([
  firstPicture,
  when(({ progress }) => progress)
    .then(() => wait(SOLVING_MS))
    .then(() => (useSolution.getState().picture ? firstPicture : undefined)),
]);
