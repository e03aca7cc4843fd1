// The stage in hand of M₂ u_tt + M₁ u_t + K u = forces. Its unknown w is each field's highest rate: u_tt for a wave, and
// else u_t. src/gpu/live/stages.ts writes these records.

struct Stage {
  // Of the earlier stages' w: in u, in the first guess for w, and in the step's error.
  weights: vec4f,
  guess: vec4f,
  errors: vec4f,
  // A change δ in w moves u by gain·δ, and a wave's by gain²·δ.
  gain: f32,
  length: f32,
  // Of u_tt at the step's start, in the first guess.
  lead: f32,
  // Chebyshev's iteration: the middle of the spectrum, and the gain of a sweep.
  middle: f32,
  rate: f32,
  // Its place in the step, from 1, and in the plan.
  index: u32,
  number: u32,
  // Set once a step has been refused. All that is queued behind it does nothing.
  idle: u32,
  // The parts of the formulas that depend on t alone.
  signals: array<vec4f, 4>,
}

const STAGE_WORDS = 36u;
const IDLE_WORD = 19u;

@group(0) @binding(21) var<uniform> stage: Stage;

// WAVES has a bit for each field.
fn isWave(field: u32) -> bool {
  return ((WAVES >> field) & 1u) == 1u;
}

fn reachOfRate(field: u32) -> f32 {
  return select(stage.gain, stage.gain * stage.gain, isWave(field));
}

// This invocation's items, of which an idle stage has none.
fn work(at: Invocation, count: u32) -> vec2u {
  return share(at, select(count, 0u, stage.idle == 1u));
}
