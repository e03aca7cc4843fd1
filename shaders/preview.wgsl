// What takes the solution on the device from one set of data to the next. The unknowns are x = offset + y.

@group(0) @binding(5) var<storage, read_write> y: array<f32>;
// What the last move added to y at the free unknowns.
@group(0) @binding(6) var<storage, read_write> change: array<f32>;
@group(0) @binding(7) var<storage, read> other: array<f32>;
@group(0) @binding(8) var<storage, read_write> result: array<f32>;
// A byte for each unknown, which is 0 where it is free.
@group(0) @binding(9) var<storage, read> fixed: array<u32>;
// One for each component.
@group(0) @binding(10) var<storage, read> offsets: array<f32>;
@group(0) @binding(11) var<storage, read> held: array<u32>;
// The largest factors by which any row has grown and shrunk, as bits: those of positive numbers are in the same order.
@group(0) @binding(12) var<storage, read_write> drift: array<atomic<u32>, 2>;

fn isFree(u: u32) -> bool {
  return ((fixed[u / 4u] >> (8u * (u % 4u))) & 255u) == 0u;
}

fn sizeOfRow(i: u32, a: u32) -> f32 {
  let row = rowOf(i);
  var sum = 0.0;
  for (var slot = row.first; slot < row.end; slot += SLICE) {
    for (var b = 0u; b < WIDTH; b++) { sum += abs(values[valueIndex(row, slot, a, b)]); }
  }
  return clamp(sum, 1e-18, 1e18);
}

@compute @workgroup_size(GROUP)
fn measureRows(at: Invocation) {
  let span = share(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    for (var a = 0u; a < HEIGHT; a++) { result[i * HEIGHT + a] = sizeOfRow(i, a); }
  }
}

// Against the sizes that measureRows found, in `other`.
@compute @workgroup_size(GROUP)
fn measureDrift(at: Invocation) {
  let span = share(at, rowCount());
  var most = vec2f();
  for (var i = span.x; i < span.y; i += GROUP) {
    for (var a = 0u; a < HEIGHT; a++) {
      let sizes = vec2f(sizeOfRow(i, a), other[i * HEIGHT + a]);
      if (isFree(i * HEIGHT + a)) { most = max(most, sizes / sizes.yx); }
    }
  }
  for (var k = 0u; k < 2u; k++) {
    if (bitcast<u32>(most[k]) > atomicLoad(&drift[k])) { atomicMax(&drift[k], bitcast<u32>(most[k])); }
  }
}

// Puts the Dirichlet values, from `other`, in their places.
@compute @workgroup_size(GROUP)
fn hold(at: Invocation) {
  let span = share(at, arrayLength(&held));
  for (var k = span.x; k < span.y; k += GROUP) { y[held[k]] = other[k]; }
}

// load − K x, with y as the source and the load in `other`. Only a row's sum sees the offsets.
@compute @workgroup_size(GROUP)
fn findResidual(at: Invocation) {
  let span = share(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    let row = rowOf(i);
    var product = differenceRow(i);
    for (var a = 0u; a < HEIGHT; a++) {
      var load = other[i * HEIGHT + a];
      for (var b = 0u; b < WIDTH; b++) { load -= values[valueIndex(row, row.first, a, b)] * offsets[b]; }
      result[i * HEIGHT + a] = select(0.0, load - product[a], isFree(i * HEIGHT + a));
    }
  }
}

// The sums for the best step along the last change, which is the source: in energy if DEFINITE, else in the residual,
// which is in `other`. Where a slider moves a load or a Dirichlet value, that step is all there is to find.
@compute @workgroup_size(GROUP)
fn weighChange(at: Invocation) {
  let span = share(at, rowCount());
  var sum = vec2f();
  for (var i = span.x; i < span.y; i += GROUP) {
    var product = differenceRow(i);
    for (var a = 0u; a < HEIGHT; a++) {
      let u = i * HEIGHT + a;
      let test = select(product[a], source[u], DEFINITE == 1u);
      if (isFree(u)) { sum += test * vec2f(other[u], product[a]); }
    }
  }
  contribute(at, vec3f(sum, 0.0));
}

// A longer step would magnify the change's own error.
const LONGEST_STEP = 30.0;

@compute @workgroup_size(GROUP)
fn findStep(at: Invocation) {
  let total = grandTotal(at);
  if (at.lane != 0u) { return; }
  result[0] = 0.0;
  if (divisible(total.x, total.y) && abs(total.x) < LONGEST_STEP * total.y) { result[0] = total.x / total.y; }
}

// The step is other[0].
@compute @workgroup_size(GROUP)
fn extrapolate(at: Invocation) {
  let span = share(at, arrayLength(&y));
  for (var u = span.x; u < span.y; u += GROUP) {
    change[u] *= other[0];
    y[u] += change[u];
  }
}

// Adds the iteration's correction, from `other`.
@compute @workgroup_size(GROUP)
fn correct(at: Invocation) {
  let span = share(at, arrayLength(&y));
  for (var u = span.x; u < span.y; u += GROUP) {
    let correction = select(0.0, other[u], isFree(u));
    change[u] += correction;
    y[u] += correction;
  }
}
