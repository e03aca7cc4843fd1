// The scalars of a Krylov iteration, which stay on the device, and sums over vectors.

const RUNNING = 0u;
const FINISHED = 1u;
const NOT_DEFINITE = 2u;
const DIVERGED = 3u;

// src/gpu/krylov.ts writes the first four members, and reads the first two and the history.
struct State {
  status: u32,
  iterations: u32,
  maxIterations: u32,
  wanted: f32,
  first: f32,
  rho: f32,
  alpha: f32,
  beta: f32,
  omega: f32,
}

struct Record {
  now: State,
  // The reduction after each iteration, as a ring.
  history: array<f32>,
}

// One buffer, which the kernels over vectors read and the kernels of one workgroup write.
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read_write> record: Record;
// Up to three sums from each workgroup.
@group(0) @binding(3) var<storage, read_write> partials: array<vec3f>;

var<workgroup> sums: array<vec3f, GROUP>;

// Iterations are queued ahead of the stopping test, so once it has fired there is nothing to do.
fn work(at: Invocation, count: u32) -> vec2u {
  return share(at, select(0u, count, state.status == RUNNING));
}

// The workgroup's total, in lane 0. One barrier and a fixed order.
fn groupSum(at: Invocation, own: vec3f) -> vec3f {
  sums[at.lane] = own;
  workgroupBarrier();
  var total = vec3f();
  if (at.lane == 0u) {
    for (var lane = 0u; lane < GROUP; lane++) { total += sums[lane]; }
  }
  return total;
}

fn contribute(at: Invocation, own: vec3f) {
  let total = groupSum(at, own);
  if (at.lane == 0u) { partials[at.group.x] = total; }
}

// For a dispatch of one workgroup. Every scalar comes from such a total, so this is where an overflow is caught.
fn grandTotal(at: Invocation) -> vec3f {
  var own = vec3f();
  for (var k = at.lane; k < arrayLength(&partials); k += GROUP) { own += partials[k]; }
  let total = groupSum(at, own);
  if (leads(at) && !(isFinite(total.x) && isFinite(total.y) && isFinite(total.z))) { record.now.status = DIVERGED; }
  return total;
}

fn leads(at: Invocation) -> bool {
  return at.lane == 0u && record.now.status == RUNNING;
}

// NaN and infinity cannot be relied on, so a quotient is checked before it is formed.
fn divisible(a: f32, b: f32) -> bool {
  return abs(b) > 1e-36 && abs(a) * 1e-30 < abs(b);
}

// Takes the squared residual norm, at the start and after each iteration.
fn judge(square: f32) {
  if (record.now.first == 0.0) {
    record.now.first = square;
    if (square <= 1e-36) { record.now.status = FINISHED; }
    return;
  }
  let reduction = sqrt(abs(square)) / sqrt(record.now.first);
  record.history[record.now.iterations % arrayLength(&record.history)] = reduction;
  record.now.iterations++;
  if (reduction > 1e7) {
    record.now.status = DIVERGED;
  } else if (reduction <= record.now.wanted || record.now.iterations >= record.now.maxIterations) {
    record.now.status = FINISHED;
  }
}
