import { toTex } from "../../expression/tex.ts";
import { readSides } from "../../pde/spelling.ts";
import type { Problem } from "../../problem/schema.ts";
import { type Path, VfemError } from "../../support/errors.ts";
import { ownNames } from "../model/names.ts";
import type { Piece } from "./terms.ts";
import { orMistake } from "./typed-line.ts";

/** A typed line as it was parsed, a side to a piece. One with a mistake stands as dots, and its field says why. */
export function typedPieces(problem: Problem, text: string, path: Path): Piece[] {
  const names = ownNames(problem);
  const sides = orMistake(() =>
    readSides(
      text,
      (name) => names.includes(name),
      (...trees) => trees.map((tree) => toTex(tree).text),
    ),
  );
  if (sides instanceof VfemError) return [{ tex: "\\dots", path }];
  return [
    { tex: sides[0], path },
    { tex: `{}= ${sides[1]}`, path },
  ];
}
