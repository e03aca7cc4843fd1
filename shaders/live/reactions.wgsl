// Integrates the sources that change with t or with the fields, at the same points as the CPU. The simplices have
// NODES nodes and PLACES points. src/gpu/live/programs.ts writes the program.

// Gives register a to the row b.
const EMIT = 255u;
// What a variable is, by its b: one of the stage's signals, a field, or else a column of `tables`.
const SIGNAL = 0u;
const FIELD = 1u;

struct Task {
  // Where this patch's part of `shares` starts.
  first: u32,
  // For each field, its offset and the factor of its row.
  fields: array<vec4f, WIDTH>,
}

@group(0) @binding(0) var<uniform> task: Task;
@group(0) @binding(1) var<storage, read> program: array<Instruction>;
@group(0) @binding(2) var<storage, read> simplices: array<u32>;
// For each place and node: the basis function's value, and its weight as a test function.
@group(0) @binding(3) var<storage, read> basis: array<vec2f>;
// Columns with a value for each place of each simplex. The first has the simplex's measure there.
@group(0) @binding(4) var<storage, read> tables: array<f32>;
@group(0) @binding(5) var<storage, read> trial: array<f32>;
// What each simplex gives to each of its nodes, by field.
@group(0) @binding(6) var<storage, read_write> shares: array<f32>;
// Where each node's list starts, and then those lists of its places in `shares`.
@group(0) @binding(7) var<storage, read> lists: array<u32>;
@group(0) @binding(8) var<storage, read> load: array<f32>;
@group(0) @binding(9) var<storage, read_write> forces: array<f32>;

// Most reactions are polynomials. Software runs every case of a switch, so those get a shader without the others.
fn apply(operation: u32, a: f32, b: f32) -> f32 {
  if (POLYNOMIAL == 0u) { return operate(operation, a, b); }
  return select(select(select(-a, a * b, operation == 5u), a - b, operation == 4u), a + b, operation == 3u);
}

@compute @workgroup_size(GROUP)
fn integrate(at: Invocation) {
  let count = arrayLength(&simplices) / NODES;
  let span = work(at, count);
  var registers: array<f32, REGISTERS>;
  var nodal: array<f32, NODES * WIDTH>;
  var sums: array<f32, NODES * WIDTH>;
  var fields: array<f32, WIDTH>;
  for (var s = span.x; s < span.y; s += GROUP) {
    failed = false;
    for (var k = 0u; k < NODES * WIDTH; k++) {
      nodal[k] = trial[simplices[s * NODES + k / WIDTH] * WIDTH + k % WIDTH];
      sums[k] = 0.0;
    }
    for (var q = 0u; q < PLACES; q++) {
      for (var a = 0u; a < WIDTH; a++) {
        var value = 0.0;
        for (var i = 0u; i < NODES; i++) { value += basis[q * NODES + i].x * nodal[i * WIDTH + a]; }
        fields[a] = task.fields[a].x + value;
      }
      for (var k = 0u; k < arrayLength(&program); k++) {
        let step = program[k];
        var value = step.value;
        if (step.operation == EMIT) {
          let density = registers[step.a] * task.fields[step.b].y * tables[q * count + s];
          for (var i = 0u; i < NODES; i++) { sums[i * WIDTH + step.b] += basis[q * NODES + i].y * density; }
        } else if (step.operation > 2u) {
          value = apply(step.operation, registers[step.a], registers[step.b]);
        } else if (step.operation == 2u) {
          if (step.b == SIGNAL) {
            value = stage.signals[step.a / 4u][step.a % 4u];
          } else if (step.b == FIELD) {
            value = fields[step.a];
          } else {
            value = tables[(step.a * PLACES + q) * count + s];
          }
        }
        registers[step.to] = value;
      }
    }
    // An operand outside its function's domain gives a force that no step survives.
    for (var k = 0u; k < NODES * WIDTH; k++) {
      shares[(task.first + s * NODES) * WIDTH + k] = select(sums[k], 1e37, failed);
    }
  }
}

@compute @workgroup_size(GROUP)
fn gather(at: Invocation) {
  let span = work(at, arrayLength(&forces));
  for (var k = span.x; k < span.y; k += GROUP) {
    var sum = load[k];
    for (var e = lists[k / WIDTH]; e < lists[k / WIDTH + 1u]; e++) { sum += shares[lists[e] * WIDTH + k % WIDTH]; }
    forces[k] = sum;
  }
}
