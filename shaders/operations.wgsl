// The instructions of a formula, and what they do. src/gpu/formula.ts writes them, in the order of its OPERATIONS.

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
