// MINRES with a positive diagonal preconditioner, as in src/solver/cpu/minres.ts. The first pass finds b in q and zeros
// everywhere else, so the start is the same five dispatches as an iteration.

struct Lanczos {
  // The norm of v, and its inverse.
  gamma: f32,
  unit: f32,
  // What the next vector loses of the one before, and of this one.
  back: f32,
  along: f32,
  delta: f32,
  // The signed norm of the residual.
  eta: f32,
  // The last two rotations, each as (cosine, sine).
  rotation: vec2f,
  earlier: vec2f,
  // The weights of z and of the last two directions in the next direction, and the step along it.
  weights: vec4f,
}

@group(0) @binding(5) var<storage, read> inverse: array<f32>;
@group(0) @binding(6) var<storage, read_write> x: array<f32>;
@group(0) @binding(7) var<storage, read_write> v: array<f32>;
@group(0) @binding(8) var<storage, read_write> old: array<f32>;
@group(0) @binding(9) var<storage, read_write> q: array<f32>;
@group(0) @binding(10) var<storage, read_write> w: array<f32>;
@group(0) @binding(11) var<storage, read_write> oldW: array<f32>;
// One buffer, like `state` and `record`.
@group(0) @binding(12) var<uniform> lanczos: Lanczos;
@group(0) @binding(13) var<storage, read_write> next: Lanczos;
// The preconditioned Lanczos vector, which `extend` reads as its source.
@group(0) @binding(14) var<storage, read_write> z: array<f32>;

@compute @workgroup_size(GROUP)
fn orthogonalise(at: Invocation) {
  let span = work(at, arrayLength(&v));
  var square = 0.0;
  for (var u = span.x; u < span.y; u += GROUP) {
    let rest = select(q[u] - lanczos.along * v[u], 0.0, inverse[u] == 0.0);
    old[u] = v[u];
    v[u] = rest;
    square += inverse[u] * rest * rest;
  }
  contribute(at, vec3f(square, 0.0, 0.0));
}

@compute @workgroup_size(GROUP)
fn rotate(at: Invocation) {
  let gamma = sqrt(grandTotal(at).x);
  if (!leads(at)) { return; }
  let now = next;
  if (record.now.first == 0.0) {
    next.eta = gamma;
    next.rotation = vec2f(1.0, 0.0);
    next.earlier = next.rotation;
  } else {
    let above = now.earlier.x * now.gamma;
    let column = vec2f(now.rotation.x * now.delta - now.rotation.y * above, gamma);
    let pivot = length(column);
    if (!divisible(1.0, pivot)) {
      record.now.status = FINISHED;
      return;
    }
    next.earlier = now.rotation;
    next.rotation = column / pivot;
    let weights = vec3f(now.unit, -dot(now.rotation, vec2f(above, now.delta)), -now.earlier.y * now.gamma);
    next.weights = vec4f(weights / pivot, next.rotation.x * now.eta);
    next.eta = -next.rotation.y * now.eta;
  }
  next.back = gamma * now.unit;
  next.gamma = gamma;
  next.unit = 0.0;
  if (divisible(1.0, gamma)) { next.unit = 1.0 / gamma; }
}

@compute @workgroup_size(GROUP)
fn advance(at: Invocation) {
  let span = work(at, arrayLength(&x));
  for (var u = span.x; u < span.y; u += GROUP) {
    let direction = dot(lanczos.weights.xyz, vec3f(inverse[u] * old[u], w[u], oldW[u]));
    oldW[u] = w[u];
    w[u] = direction;
    x[u] += lanczos.weights.w * direction;
    z[u] = lanczos.unit * inverse[u] * v[u];
  }
}

@compute @workgroup_size(GROUP)
fn extend(at: Invocation) {
  let span = work(at, rowCount());
  var delta = 0.0;
  for (var i = span.x; i < span.y; i += GROUP) {
    var product = differenceRow(i);
    for (var a = 0u; a < HEIGHT; a++) {
      let u = i * HEIGHT + a;
      let rest = product[a] - lanczos.back * old[u];
      q[u] = rest;
      delta += source[u] * rest;
    }
  }
  contribute(at, vec3f(delta, 0.0, 0.0));
}

@compute @workgroup_size(GROUP)
fn findDelta(at: Invocation) {
  let delta = grandTotal(at).x;
  if (!leads(at)) { return; }
  next.delta = delta;
  next.along = delta * next.unit;
  judge(next.eta * next.eta);
}
