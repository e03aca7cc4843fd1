// Evaluates a datum at some places in each simplex, by interpreting its instructions. The text of this shader is the
// same for every datum.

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
