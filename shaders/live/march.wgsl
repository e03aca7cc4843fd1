// Makes a stage's state from its highest rates. A state is u, then u_t, then u_tt, each by unknown.

@group(0) @binding(0) var<storage, read_write> kept: array<f32>;
@group(0) @binding(1) var<storage, read_write> trial: array<f32>;
// The w of the step's implicit stages, one after another.
@group(0) @binding(2) var<storage, read_write> slopes: array<f32>;
@group(0) @binding(3) var<storage, read> change: array<f32>;
// Of each kind and field, the bits of the largest magnitude in this step. Those order as the numbers do, with NaN last.
@group(0) @binding(4) var<storage, read_write> peaks: array<atomic<u32>>;
// The kind of peak that a correction counts as.
@group(0) @binding(5) var<uniform> kind: u32;
@group(0) @binding(6) var<storage, read> held: array<u32>;
// For each stage of the plan and each held unknown: u, u_t and u_tt.
@group(0) @binding(7) var<storage, read> prescribed: array<f32>;

fn unknownCount() -> u32 {
  return arrayLength(&trial) / 3u;
}

fn magnitude(value: f32) -> u32 {
  return bitcast<u32>(value) & 0x7fffffffu;
}

fn raise(which: u32, field: u32, bits: u32) {
  let place = which * WIDTH + field;
  if (bits > atomicLoad(&peaks[place])) { atomicMax(&peaks[place], bits); }
}

// Σ weight × rate, over the step's start and its stages before `end`.
fn weighted(weights: vec4f, k: u32, end: u32) -> f32 {
  let n = unknownCount();
  var sum = weights[0] * kept[n + k];
  for (var j = 1u; j < end; j++) { sum += weights[j] * slopes[(j - 1u) * n + k]; }
  return sum;
}

// Waves go by the trapezoid rule. u is made afresh from the step's start, so that it is rounded once.
fn place(k: u32, w: f32) {
  let n = unknownCount();
  let start = kept[n + k];
  slopes[(stage.index - 1u) * n + k] = w;
  if (isWave(k % WIDTH)) {
    let v = start + stage.gain * (kept[2u * n + k] + w);
    trial[k] = kept[k] + stage.gain * (start + v);
    trial[n + k] = v;
    trial[2u * n + k] = w;
  } else {
    trial[k] = kept[k] + (weighted(stage.weights, k, stage.index) + stage.gain * w);
    trial[n + k] = w;
    trial[2u * n + k] = select(0.0, (w - start) / max(stage.length, 1e-37), stage.length > 0.0);
  }
}

@compute @workgroup_size(GROUP)
fn predict(at: Invocation) {
  let n = unknownCount();
  let span = work(at, n);
  for (var k = span.x; k < span.y; k += GROUP) {
    let a = kept[2u * n + k];
    place(k, select(weighted(stage.guess, k, stage.index) + stage.lead * a, a, isWave(k % WIDTH)));
  }
}

@compute @workgroup_size(GROUP)
fn hold(at: Invocation) {
  let count = arrayLength(&held);
  let span = work(at, count);
  for (var h = span.x; h < span.y; h += GROUP) {
    for (var order = 0u; order < 3u; order++) {
      trial[order * unknownCount() + held[h]] = prescribed[(stage.number * 3u + order) * count + h];
    }
  }
}

// Held unknowns have no change, and keep what `hold` gave them.
@compute @workgroup_size(GROUP)
fn correct(at: Invocation) {
  let n = unknownCount();
  let span = work(at, n / WIDTH);
  var most: array<u32, WIDTH>;
  for (var i = span.x; i < span.y; i += GROUP) {
    for (var a = 0u; a < WIDTH; a++) {
      let k = i * WIDTH + a;
      if (magnitude(change[k]) == 0u) { continue; }
      place(k, slopes[(stage.index - 1u) * n + k] + change[k]);
      most[a] = max(most[a], magnitude(reachOfRate(a) * change[k]));
    }
  }
  for (var a = 0u; a < WIDTH; a++) { raise(kind, a, most[a]); }
}
