// The steps of a V-cycle. `source` is the level's iterate, `other` its right-hand side, and `inverse` holds the inverses
// of its diagonal blocks. Every level is in difference form, so that f32 does not lose the constants.

@group(0) @binding(6) var<storage, read> other: array<f32>;
@group(0) @binding(7) var<storage, read> inverse: array<f32>;
@group(0) @binding(8) var<storage, read_write> result: array<f32>;
@group(0) @binding(9) var<uniform> damping: f32;

fn correction(i: u32, a: u32, residual: ptr<function, Block>) -> f32 {
  var sum = 0.0;
  for (var b = 0u; b < HEIGHT; b++) { sum += inverse[(a * HEIGHT + b) * rowCount() + i] * (*residual)[b]; }
  return damping * sum;
}

fn residualRow(i: u32) -> Block {
  var residual = differenceRow(i);
  for (var a = 0u; a < HEIGHT; a++) { residual[a] = other[i * HEIGHT + a] - residual[a]; }
  return residual;
}

@compute @workgroup_size(GROUP)
fn relaxFromZero(at: Invocation) {
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    var residual: Block;
    for (var a = 0u; a < HEIGHT; a++) { residual[a] = other[i * HEIGHT + a]; }
    for (var a = 0u; a < HEIGHT; a++) { result[i * HEIGHT + a] = correction(i, a, &residual); }
  }
}

@compute @workgroup_size(GROUP)
fn relax(at: Invocation) {
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    var residual = residualRow(i);
    for (var a = 0u; a < HEIGHT; a++) { result[i * HEIGHT + a] = source[i * HEIGHT + a] + correction(i, a, &residual); }
  }
}

@compute @workgroup_size(GROUP)
fn findResidual(at: Invocation) {
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    var residual = residualRow(i);
    for (var a = 0u; a < HEIGHT; a++) { result[i * HEIGHT + a] = residual[a]; }
  }
}
