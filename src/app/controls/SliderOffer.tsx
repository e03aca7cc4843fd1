import { SlidersHorizontal } from "lucide-react";
import { nameRefusal } from "../model/names.ts";
import { addParameter } from "../model/sliders.ts";
import { edit, useProblem } from "../state/work.ts";
import { Button } from "./Button.tsx";

/** Turns a name that an expression does not know into a parameter. */
export function SliderOffer({ name }: { name: string | undefined }) {
  const problem = useProblem();
  if (!name || nameRefusal(problem, name)) return null;
  return (
    <Button icon={SlidersHorizontal} onClick={() => edit((before) => addParameter(before, name))}>
      Add a slider for {name}
    </Button>
  );
}
