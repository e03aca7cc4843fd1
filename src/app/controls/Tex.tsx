import { useLayoutEffect, useRef } from "react";
import { create } from "zustand";
import { firstPictureOrLull } from "../state/first-picture.ts";

type Typeset = (tex: string, into: HTMLElement) => void;

/** It also changes whenever formulas must be measured again. */
export const useTypesetter = create<{ typeset?: Typeset }>(() => ({}));

/** If the typesetter cannot be fetched, a formula's source still tells which field is which. */
const asSource: Typeset = (tex, into) => into.replaceChildren(tex);

/** KaTeX is a tenth of the page's script, so it waits for the first picture. */
export async function startTypesetting(): Promise<void> {
  await firstPictureOrLull;
  const { typeset } = await import("./typesetter.ts").catch(() => ({ typeset: asSource }));
  const renew = () => useTypesetter.setState({ typeset });
  renew();
  document.fonts.addEventListener("loadingdone", renew);
  addEventListener("resize", renew);
}

export function Tex({ tex }: { tex: string }) {
  const span = useRef<HTMLSpanElement>(null);
  const { typeset } = useTypesetter();
  useLayoutEffect(() => {
    if (span.current) typeset?.(tex, span.current);
  }, [tex, typeset]);
  return <span ref={span} className="tex" />;
}
