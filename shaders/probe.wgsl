// Reads and writes every number once, to time the device's memory.

@group(0) @binding(0) var<storage, read_write> numbers: array<f32>;

@compute @workgroup_size(GROUP)
fn stream(at: Invocation) {
  let span = share(at, arrayLength(&numbers));
  for (var k = span.x; k < span.y; k += GROUP) { numbers[k] += 1.0; }
}
