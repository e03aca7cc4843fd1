// Keeps or refuses each step on the device, so that the CPU need not wait between two.

// The kinds of peaks: the last two corrections, the step's error, how far w moves u, and how far u is from its centre.
const EARLIER = 0u;
const LAST = 1u;
const ERROR = 2u;
const MOTION = 3u;
const REACH = 4u;
const KINDS = 6u;

struct Limits {
  // As shares of a field's scale: the error of a step, and what the corrections may leave.
  error: f32,
  left: f32,
  // The latter also as a share of the motion.
  leftOfMotion: f32,
  rounding: f32,
  // The scale and the centre of each field.
  fields: array<vec4f, WIDTH>,
}

struct Log {
  stages: u32,
  kept: u32,
  refused: u32,
  // How far each field was from its centre in the last step that was judged.
  reach: array<f32, WIDTH>,
  // For each step: its error, and what the corrections left, over what is allowed.
  excess: array<f32>,
}

@group(0) @binding(8) var<storage, read> plan: array<u32>;
@group(0) @binding(9) var<storage, read_write> cued: array<u32>;
@group(0) @binding(10) var<storage, read_write> record: Log;
@group(0) @binding(11) var<uniform> limits: Limits;
@group(0) @binding(12) var<storage, read> free: array<f32>;
// u and u_t before the last step that was kept.
@group(0) @binding(13) var<storage, read_write> before: array<f32>;

// Stands for all that is larger, or no number.
const HUGE = 1e30;

@compute @workgroup_size(1)
fn cue() {
  for (var k = 0u; k < STAGE_WORDS; k++) { cued[k] = plan[record.stages * STAGE_WORDS + k]; }
  cued[IDLE_WORD] = record.refused;
  record.stages++;
}

// Where there are waves, it is a third of the gap to the Taylor polynomial of the step's start, as on the CPU.
fn errorAt(k: u32) -> f32 {
  let n = unknownCount();
  let h = stage.length;
  if (WAVES == 0u) { return weighted(stage.errors, k, stage.index + 1u); }
  return select(h * h / 6.0, h * h / 12.0, isWave(k % WIDTH)) * (trial[2u * n + k] - kept[2u * n + k]);
}

@compute @workgroup_size(GROUP)
fn measure(at: Invocation) {
  let n = unknownCount();
  let span = work(at, n / WIDTH);
  var most: array<vec3u, WIDTH>;
  for (var i = span.x; i < span.y; i += GROUP) {
    for (var a = 0u; a < WIDTH; a++) {
      let k = i * WIDTH + a;
      if (free[k] == 0.0) { continue; }
      let motion = reachOfRate(a) * slopes[(stage.index - 1u) * n + k];
      let reach = trial[k] - limits.fields[a].y;
      most[a] = max(most[a], vec3u(magnitude(errorAt(k)), magnitude(motion), magnitude(reach)));
    }
  }
  for (var a = 0u; a < WIDTH; a++) {
    raise(ERROR, a, most[a].x);
    raise(MOTION, a, most[a].y);
    raise(REACH, a, most[a].z);
  }
}

fn peak(which: u32, field: u32) -> f32 {
  return bitcast<f32>(min(atomicLoad(&peaks[which * WIDTH + field]), magnitude(HUGE)));
}

fn ratio(a: f32, b: f32) -> f32 {
  return a / max(b, max(1e-12 * a, 1e-37));
}

@compute @workgroup_size(1)
fn judge() {
  if (record.refused == 1u) { return; }
  var sizes: array<f32, REACH>;
  var rounding = 0.0;
  var broken = false;
  for (var a = 0u; a < WIDTH; a++) {
    let reach = peak(REACH, a);
    let scale = max(limits.fields[a].x, reach);
    for (var which = 0u; which <= REACH; which++) { broken = broken || peak(which, a) >= HUGE; }
    for (var which = 0u; which < REACH; which++) { sizes[which] = max(sizes[which], ratio(peak(which, a), scale)); }
    rounding = max(rounding, limits.rounding * clamp(ratio(abs(limits.fields[a].y) + reach, scale), 1.0, 8.0));
    record.reach[a] = reach;
  }
  // Corrections that shrink at some rate leave the rest of a geometric series.
  let rate = min(ratio(sizes[LAST], sizes[EARLIER]), 0.99);
  let left = select(sizes[LAST] * rate / (1.0 - rate), 0.0, sizes[LAST] <= rounding);
  let allowed = max(rounding, min(limits.left, limits.leftOfMotion * sizes[MOTION]));
  let excess = select(vec2f(sizes[ERROR] / limits.error, left / allowed), vec2f(HUGE), broken);
  record.excess[2u * record.kept] = excess.x;
  record.excess[2u * record.kept + 1u] = excess.y;
  if (max(excess.x, excess.y) <= 1.0) { record.kept++; } else { record.refused = 1u; }
  for (var k = 0u; k < KINDS * WIDTH; k++) { atomicStore(&peaks[k], 0u); }
}

@compute @workgroup_size(GROUP)
fn keep(at: Invocation) {
  let span = share(at, select(arrayLength(&trial), 0u, record.refused == 1u));
  for (var k = span.x; k < span.y; k += GROUP) {
    if (k < arrayLength(&before)) { before[k] = kept[k]; }
    kept[k] = trial[k];
  }
}
