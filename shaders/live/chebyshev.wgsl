// Corrects a stage's highest rates by Chebyshev's iteration, which needs no inner product: a sweep is one dispatch.
// The matrix A is M₁ + gain·K, and M₂ + gain·M₁ + gain²·K in a wave's columns. All are in difference form, on one
// pattern. D has the sums of the magnitudes in A's rows, so no eigenvalue of D⁻¹A is above 1.

@group(0) @binding(1) var<storage, read> stiffness: array<f32>;
// FIRST and SECOND say whether there are such.
@group(0) @binding(2) var<storage, read> firstMass: array<f32>;
@group(0) @binding(3) var<storage, read> secondMass: array<f32>;
@group(0) @binding(5) var<storage, read_write> combined: array<f32>;
// D⁻¹ over the middle of the spectrum, and 0 for an unknown that is not free.
@group(0) @binding(6) var<storage, read> inverse: array<f32>;
@group(0) @binding(7) var<storage, read> free: array<f32>;
@group(0) @binding(8) var<storage, read> trial: array<f32>;
@group(0) @binding(9) var<storage, read> forces: array<f32>;
// `inverse` times the residual, which is also the first iterate.
@group(0) @binding(10) var<storage, read> defect: array<f32>;
@group(0) @binding(11) var<storage, read_write> result: array<f32>;
// The number of the iterate in `source`, from 1.
@group(0) @binding(12) var<uniform> turn: u32;

fn entryOf(index: u32, field: u32) -> f32 {
  var entry = stage.gain * stiffness[index];
  if (FIRST == 1u) { entry += firstMass[index]; }
  if (SECOND == 1u && isWave(field)) { entry = secondMass[index] + stage.gain * entry; }
  return entry;
}

@compute @workgroup_size(GROUP)
fn combine(at: Invocation) {
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    let row = rowOf(i);
    for (var a = 0u; a < HEIGHT; a++) {
      var size = 0.0;
      for (var b = 0u; b < WIDTH; b++) {
        var diagonal = 0.0;
        for (var slot = row.first; slot < row.end; slot += SLICE) {
          let index = valueIndex(row, slot, a, b);
          let entry = entryOf(index, b);
          combined[index] = entry;
          diagonal += select(-entry, entry, slot == row.first);
          size += select(abs(entry), 0.0, slot == row.first);
        }
        size += abs(diagonal);
      }
      result[i * HEIGHT + a] = free[i * HEIGHT + a] / max(stage.middle * size, 1e-36);
    }
  }
}

@compute @workgroup_size(GROUP)
fn residual(at: Invocation) {
  let n = rowCount() * WIDTH;
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    let row = rowOf(i);
    // Some compilers clear a variable that has no initializer only once, not in each turn of the loop.
    var sum = Block();
    for (var slot = row.first; slot < row.end; slot += SLICE) {
      let j = columnAt(row, slot);
      let own = select(1.0, 0.0, slot == row.first);
      for (var b = 0u; b < WIDTH; b++) {
        let there = j * WIDTH + b;
        let here = i * WIDTH + b;
        var gaps = vec3f(trial[there] - own * trial[here], 0.0, 0.0);
        if (FIRST == 1u) { gaps.y = trial[n + there] - own * trial[n + here]; }
        if (SECOND == 1u) { gaps.z = trial[2u * n + there] - own * trial[2u * n + here]; }
        for (var a = 0u; a < HEIGHT; a++) {
          let index = valueIndex(row, slot, a, b);
          sum[a] += stiffness[index] * gaps.x;
          if (FIRST == 1u) { sum[a] += firstMass[index] * gaps.y; }
          if (SECOND == 1u) { sum[a] += secondMass[index] * gaps.z; }
        }
      }
    }
    for (var a = 0u; a < HEIGHT; a++) {
      let k = i * HEIGHT + a;
      result[k] = select(inverse[k] * (forces[k] - sum[a]), 0.0, inverse[k] == 0.0);
    }
  }
}

// The next iterate takes the place of the one before `source`.
@compute @workgroup_size(GROUP)
fn sweep(at: Invocation) {
  let square = stage.rate * stage.rate;
  let power = pow(square, f32(turn));
  let weight = (1.0 + square) * (1.0 + power) / (1.0 + power * square);
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    var product = differenceRow(i);
    for (var a = 0u; a < HEIGHT; a++) {
      let k = i * HEIGHT + a;
      let older = select(select(result[k], defect[k], turn == 2u), 0.0, turn == 1u);
      result[k] = older + weight * (source[k] - older + defect[k] - inverse[k] * product[a]);
    }
  }
}
