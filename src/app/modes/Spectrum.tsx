import { Pause, Play, Volume2 } from "lucide-react";
import { useEffect, useId, useRef, useState } from "react";
import { numberText } from "../../viewer/colour/ticks.ts";
import { Button } from "../controls/Button.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { modeIndex } from "../shell/use-showing.ts";
import { useMotion } from "../state/motion.ts";
import { type Picture, useSolution } from "../state/solution.ts";
import { patchView, useWork } from "../state/work.ts";
import { prefersStillness } from "../time/player.ts";
import { useKeys } from "../time/use-keys.ts";
import { useWatched } from "../time/use-watched.ts";
import { strike, transposition } from "./sound.ts";
import { spectrumOf } from "./spectrum.ts";
import { useVibration, VIBRATION_VIDEO } from "./vibration.ts";
import "./spectrum.css";

const FORMATS = [VIBRATION_VIDEO];

function Modes({ picture: { result }, compact }: { picture: Picture; compact?: boolean }) {
  const lines = spectrumOf(result);
  const index = modeIndex(
    result,
    useWork((work) => work.problem.view?.mode),
  );
  const speed = useWork((work) => work.problem.view?.speed ?? 1);
  const [playing, setPlaying] = useState(() => !prefersStillness());
  useVibration(useWatched() && playing, speed);
  const group = useId();
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // Not scrollIntoView, which would scroll the page round an embed too.
    const item = list.current?.children[index] as HTMLElement | undefined;
    if (item && list.current)
      list.current.scrollLeft = Math.max(
        item.offsetLeft + item.offsetWidth - list.current.clientWidth,
        Math.min(list.current.scrollLeft, item.offsetLeft),
      );
  }, [index]);
  const pick = (mode: number) => lines[mode - 1] && patchView({ mode: mode > 1 ? mode : undefined });
  useKeys({ " ": () => setPlaying(!playing), ",": () => pick(index), ".": () => pick(index + 2) });

  const frequencies = lines.flatMap(({ frequency }) => frequency ?? []);
  const factor = transposition(frequencies[0]);
  const pitch =
    factor === 1
      ? "at their own pitch, in hertz"
      : `moved so that the lowest is ${numberText(factor * frequencies[0])} Hz`;
  const { frequency } = lines[index];
  return (
    <section className="spectrum" aria-label="Modes">
      <IconButton
        icon={playing ? Pause : Play}
        label={playing ? "Pause" : "Play"}
        aria-keyshortcuts="Space"
        onClick={() => setPlaying(!playing)}
      />
      <div ref={list} className="spectrum-list" role="radiogroup" aria-label="Mode">
        {lines.map(({ mode, eigenvalue, meaning }) => (
          <label key={mode}>
            <input
              type="radio"
              name={group}
              aria-label={`Mode ${mode}: λ = ${eigenvalue}, ${meaning}`}
              checked={mode === index + 1}
              onChange={() => pick(mode)}
            />
            <strong>{mode}</strong>
            <span>{meaning}</span>
            <small>λ = {eigenvalue}</small>
          </label>
        ))}
      </div>
      {frequency && !compact && (
        <Button
          tone="quiet"
          className="spectrum-tone"
          title="The note of this mode alone"
          onClick={() => strike([factor * frequency])}
        >
          Hear one
        </Button>
      )}
      {frequencies.length > 0 && (
        <Button
          tone="quiet"
          className="collapses"
          icon={Volume2}
          title={`All these modes together, ${pitch}`}
          onClick={() => strike(frequencies.map((own) => factor * own))}
        >
          {result.mesh.d === 2 ? "Hear the drum" : "Hear all"}
        </Button>
      )}
    </section>
  );
}

/** The modes as a list to pick from, under the picture. */
export function Spectrum({ compact }: { compact?: boolean }) {
  const picture = useSolution((solution) => solution.picture);
  useEffect(() => {
    useMotion.setState({ formats: FORMATS });
    // A run that takes its place has put its own there already.
    return () => useMotion.setState(({ formats }) => (formats === FORMATS ? { formats: undefined } : {}));
  }, []);
  return picture?.result.modes?.length ? <Modes key={picture.opening} picture={picture} compact={compact} /> : null;
}
