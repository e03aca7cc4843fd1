// Evaluates a datum at some places in each simplex, by interpreting its instructions. The text of this shader is the
// same for every datum. src/gpu/formula.ts writes the instructions, in the order of its OPERATIONS.

const REGISTERS = 16u;

// Register `to` becomes an operation on the registers a and b. A coordinate has its axis as a. A variable at node i is
// fields[a + i * b].
struct Instruction {
  operation: u32,
  to: u32,
  a: u32,
  b: u32,
  value: f32,
}

struct Task {
  dim: u32,
  // Of each simplex.
  nodes: u32,
  places: u32,
  // The values go to `results` from here on, times the gain.
  offset: u32,
  gain: f32,
}

@group(0) @binding(2) var<uniform> task: Task;
@group(0) @binding(3) var<storage, read> program: array<Instruction>;
// For each place, the value of each node's basis function there.
@group(0) @binding(4) var<storage, read> basis: array<f32>;
@group(0) @binding(5) var<storage, read> fields: array<f32>;
@group(0) @binding(6) var<storage, read_write> results: array<f32>;
// Becomes 1 if any operand is outside its function's domain, or any value outside f32's range.
@group(0) @binding(7) var<storage, read_write> fault: atomic<u32>;

var<private> failed: bool;

// An operand that must be at least so large.
fn atLeast(value: f32, least: f32) -> f32 {
  if (value < least) { failed = true; }
  return max(value, least);
}

fn divide(a: f32, b: f32) -> f32 {
  return a / (atLeast(abs(b), max(1e-36, 1e-36 * abs(a))) * select(1.0, -1.0, b < 0.0));
}

fn exponential(a: f32) -> f32 {
  return exp(max(-atLeast(-a, -80.0), -87.0));
}

fn logarithm(a: f32) -> f32 {
  return log(atLeast(a, 1e-37));
}

fn power(a: f32, b: f32) -> f32 {
  if (abs(a) < 1e-37 && b > 0.0) { return 0.0; }
  if (a < 0.0 && b != round(b)) { failed = true; }
  return select(1.0, -1.0, a < 0.0 && fract(b / 2.0) != 0.0) * exponential(b * logarithm(abs(a)));
}

// sin(a + quarters · π/2), by Taylor's series within an eighth of a turn. WGSL's own may be off by 2⁻¹¹.
fn sine(a: f32, quarters: i32) -> f32 {
  let turns = round(a * 0.63661977);
  let t = a - turns * 1.57079633;
  let s = t * t;
  let odd = t * (1.0 - s / 6.0 * (1.0 - s / 20.0 * (1.0 - s / 42.0 * (1.0 - s / 72.0))));
  let even = 1.0 - s / 2.0 * (1.0 - s / 12.0 * (1.0 - s / 30.0 * (1.0 - s / 56.0)));
  let quadrant = i32(turns) + quarters;
  return select(odd, even, (quadrant & 1) == 1) * select(1.0, -1.0, (quadrant & 2) == 2);
}

fn operate(operation: u32, a: f32, b: f32) -> f32 {
  switch operation {
    case 3u: { return a + b; }
    case 4u: { return a - b; }
    case 5u: { return a * b; }
    case 6u: { return divide(a, b); }
    case 7u: { return power(a, b); }
    case 8u: { return -a; }
    case 9u: { return abs(a); }
    case 10u: { return min(a, b); }
    case 11u: { return max(a, b); }
    case 12u: { return a * a; }
    case 13u: { return sqrt(atLeast(a, 0.0)); }
    case 14u: { return sqrt(a * a + b * b); }
    case 15u: { return exponential(a); }
    case 16u: { return logarithm(a); }
    case 17u: { return sine(a, 0); }
    case 18u: { return sine(a, 1); }
    case 19u: { return divide(sine(a, 0), sine(a, 1)); }
    case 20u: { return (exponential(a) - exponential(-a)) / 2.0; }
    case 21u: { return (exponential(a) + exponential(-a)) / 2.0; }
    default: { return 1.0 - 2.0 / (1.0 + exp(2.0 * clamp(a, -20.0, 20.0))); }
  }
}

// A coordinate or a variable, from its values at the simplex's nodes.
fn interpolated(instruction: Instruction, s: u32, place: u32) -> f32 {
  var sum = 0.0;
  for (var i = 0u; i < task.nodes; i++) {
    let node = simplices[s * task.nodes + i];
    let weight = basis[place * task.nodes + i];
    if (instruction.operation == 1u) {
      let coordinate = coordinateOf(node, instruction.a, task.dim);
      sum += weight * (f32(coordinate.whole) + coordinate.part) * quantum(instruction.a, task.dim);
    } else {
      let value = fields[instruction.a + node * instruction.b];
      if (!isFinite(value)) { failed = true; }
      sum += weight * value;
    }
  }
  return sum;
}

@compute @workgroup_size(GROUP)
fn evaluate(at: Invocation) {
  let span = share(at, arrayLength(&simplices) / task.nodes * task.places);
  var registers: array<f32, REGISTERS>;
  for (var item = span.x; item < span.y; item += GROUP) {
    var value = 0.0;
    for (var k = 0u; k < arrayLength(&program); k++) {
      let instruction = program[k];
      if (instruction.operation == 0u) {
        value = instruction.value;
      } else if (instruction.operation < 3u) {
        value = interpolated(instruction, item / task.places, item % task.places);
      } else {
        value = operate(instruction.operation, registers[instruction.a], registers[instruction.b]);
      }
      if (!isFinite(value)) { failed = true; }
      registers[instruction.to] = value;
    }
    results[task.offset + item] = task.gain * value;
  }
  if (failed) { atomicStore(&fault, 1u); }
}
