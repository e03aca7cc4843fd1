import { useLayoutEffect, useRef } from "react";
import { Tex, useTypesetter } from "./Tex.tsx";

/** In characters of TeX. Brackets that hold less fit any panel, and are never broken. */
const SHORT = 56;
/** Smaller type could not be read, so a formula that is wider still scrolls. */
const SMALLEST = 0.6;

/** TeX cannot break a line between \left( and \right), but it can between brackets of a fixed size. */
function breakable(tex: string): string {
  const open = [""];
  for (const piece of tex.split(/(\\left\(|\\right\))/)) {
    if (piece === "\\left(") open.push("");
    else {
      const added = piece === "\\right)" ? bracketed(open.pop() ?? "") : piece;
      open[open.length - 1] += added;
    }
  }
  return open.length === 1 ? open[0] : tex;
}

function bracketed(inside: string): string {
  if (inside.length <= SHORT || inside.includes("\\begin")) return `\\left(${inside}\\right)`;
  const size = inside.includes("\\frac") ? "\\Big" : "\\big";
  return `${size}l(${inside}${size}r)`;
}

/** Lines break between terms; inside one only if it is wider than a line; and what cannot be broken is set smaller. */
function keepWithin(formula: HTMLElement): void {
  const terms = [...formula.children] as HTMLElement[];
  formula.style.fontSize = "";
  for (const term of terms) term.toggleAttribute("data-flows", false);
  const wide = terms.filter((term) => term.offsetWidth > formula.clientWidth);
  for (const term of wide) term.toggleAttribute("data-flows", true);
  const share = formula.clientWidth / formula.scrollWidth;
  if (share < 1) formula.style.fontSize = `${Math.max(SMALLEST, 0.98 * share)}em`;
}

/** A sum of terms that keeps within its width. Each is typeset apart, so that it can light up. */
export function Formula({ terms }: { terms: { tex: string; lit?: boolean }[] }) {
  const formula = useRef<HTMLDivElement>(null);
  const typesetter = useTypesetter();
  const text = JSON.stringify(terms);
  useLayoutEffect(() => {
    if (formula.current && typesetter.typeset && text) keepWithin(formula.current);
  }, [text, typesetter]);
  return (
    <div ref={formula} className="line-math">
      {[...terms.entries()].map(([k, { tex, lit }]) => {
        const Tag = lit ? "mark" : "span";
        return (
          <Tag key={k} className="term">
            <Tex tex={breakable(tex)} />
          </Tag>
        );
      })}
    </div>
  );
}
