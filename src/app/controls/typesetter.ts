import "katex/dist/katex.min.css";
import katex from "katex";

/** KaTeX builds the elements itself, and distrusts commands that could link or fetch. */
export function typeset(tex: string, into: HTMLElement): void {
  katex.render(tex, into, { throwOnError: false, strict: false, trust: false });
}
