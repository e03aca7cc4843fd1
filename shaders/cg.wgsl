// Preconditioned conjugate gradients. With Jacobi an iteration is five dispatches: turn, project, findAlpha,
// stepAndScale and findBeta. (The cheaper recurrence K p = K z + β K p_old drifts in f32, and breaks down at a high
// contrast.)

@group(0) @binding(5) var<storage, read> inverse: array<f32>;
@group(0) @binding(6) var<storage, read_write> x: array<f32>;
@group(0) @binding(7) var<storage, read_write> r: array<f32>;
@group(0) @binding(8) var<storage, read_write> z: array<f32>;
@group(0) @binding(9) var<storage, read_write> p: array<f32>;
@group(0) @binding(10) var<storage, read_write> q: array<f32>;

@compute @workgroup_size(GROUP)
fn turn(at: Invocation) {
  let span = work(at, arrayLength(&p));
  let beta = state.beta;
  for (var u = span.x; u < span.y; u += GROUP) { p[u] = z[u] + beta * p[u]; }
}

// q = K p and p · q, with p as the source.
@compute @workgroup_size(GROUP)
fn project(at: Invocation) {
  let span = work(at, rowCount());
  var energy = 0.0;
  for (var i = span.x; i < span.y; i += GROUP) {
    var product = differenceRow(i);
    for (var a = 0u; a < HEIGHT; a++) {
      q[i * HEIGHT + a] = product[a];
      energy += source[i * HEIGHT + a] * product[a];
    }
  }
  contribute(at, vec3f(energy, 0.0, 0.0));
}

@compute @workgroup_size(GROUP)
fn findAlpha(at: Invocation) {
  let energy = grandTotal(at).x;
  if (!leads(at)) { return; }
  if (energy > 0.0 && record.now.rho > 0.0 && divisible(record.now.rho, energy)) {
    record.now.alpha = record.now.rho / energy;
  } else {
    record.now.status = NOT_DEFINITE;
  }
}

fn stepAt(u: u32, alpha: f32) -> f32 {
  x[u] += alpha * p[u];
  let rest = r[u] - alpha * q[u];
  r[u] = rest;
  return rest;
}

@compute @workgroup_size(GROUP)
fn stepOnly(at: Invocation) {
  let span = work(at, arrayLength(&x));
  let alpha = state.alpha;
  for (var u = span.x; u < span.y; u += GROUP) { stepAt(u, alpha); }
}

@compute @workgroup_size(GROUP)
fn stepAndScale(at: Invocation) {
  let span = work(at, arrayLength(&x));
  let alpha = state.alpha;
  var rho = 0.0;
  for (var u = span.x; u < span.y; u += GROUP) {
    let rest = stepAt(u, alpha);
    let scaled = inverse[u] * rest;
    z[u] = scaled;
    rho += rest * scaled;
  }
  contribute(at, vec3f(rho, 0.0, 0.0));
}

@compute @workgroup_size(GROUP)
fn findBeta(at: Invocation) {
  let rho = grandTotal(at).x;
  if (!leads(at)) { return; }
  record.now.beta = 0.0;
  if (divisible(rho, record.now.rho)) { record.now.beta = rho / record.now.rho; }
  record.now.rho = rho;
  judge(abs(rho));
}

@compute @workgroup_size(GROUP)
fn projectZ(at: Invocation) {
  let span = work(at, arrayLength(&z));
  var sum = vec2f();
  for (var u = span.x; u < span.y; u += GROUP) { sum += z[u] * vec2f(r[u], q[u]); }
  contribute(at, vec3f(sum, 0.0));
}

// Rounding makes a V-cycle slightly nonlinear, and on a slender body β = ρ / ρ_old then stalls for good.
// β = −(z · q) / (p · q) keeps successive directions conjugate whatever z is (Notay, 2000).
@compute @workgroup_size(GROUP)
fn findFlexibleBeta(at: Invocation) {
  let total = grandTotal(at);
  if (!leads(at)) { return; }
  record.now.beta = 0.0;
  if (divisible(total.y, record.now.rho)) { record.now.beta = -record.now.alpha * (total.y / record.now.rho); }
  record.now.rho = total.x;
  judge(abs(total.x));
}
