/** A lowest note between these, in hertz, is played as it is. A small speaker gives nothing below. */
const PLAYABLE = { lowest: 100, highest: 4000 };
/** Any other is moved here, with all its overtones. */
const PITCH = 220;
const AUDIBLE = 18_000;
/** The lowest note falls to 1/e in this many seconds. */
const DECAY_S = 0.6;
const ATTACK_S = 0.004;
const LOUDNESS = 0.5;

/** The factor that brings a spectrum with this lowest frequency to where it can be heard. */
export const transposition = (lowest: number): number =>
  lowest >= PLAYABLE.lowest && lowest <= PLAYABLE.highest ? 1 : PITCH / lowest;

let context: AudioContext | undefined;

/**
 * Sounds these frequencies, in hertz, as if struck. Higher ones are softer and die sooner. The shapes of the modes play
 * no part, so two drums with one spectrum sound alike. Browsers allow it only after a click.
 */
export function strike(frequencies: number[]): void {
  context ??= new AudioContext();
  void context.resume();
  const heard = frequencies.filter((frequency) => frequency < AUDIBLE);
  const lowest = Math.min(...heard);
  const total = heard.reduce((sum, frequency) => sum + lowest / frequency, 0);
  const now = context.currentTime;
  for (const frequency of heard) {
    const tone = new OscillatorNode(context, { frequency });
    const envelope = new GainNode(context, { gain: 0 });
    const decay = DECAY_S * Math.sqrt(lowest / frequency);
    envelope.gain.setValueAtTime(0, now);
    envelope.gain.linearRampToValueAtTime((LOUDNESS * lowest) / frequency / total, now + ATTACK_S);
    envelope.gain.setTargetAtTime(0, now + ATTACK_S, decay);
    tone.connect(envelope).connect(context.destination);
    tone.start(now);
    tone.stop(now + 8 * decay);
  }
}
