// Products with multigrid's rectangular matrices.

@group(0) @binding(8) var<storage, read_write> result: array<f32>;

// Row i of an ordinary, rectangular product.
fn plainRow(i: u32) -> Block {
  let row = rowOf(i);
  var sum: Block;
  for (var slot = row.first; slot < row.end; slot += SLICE) {
    let j = columnAt(row, slot);
    for (var b = 0u; b < WIDTH; b++) {
      let value = source[j * WIDTH + b];
      for (var a = 0u; a < HEIGHT; a++) { sum[a] += values[valueIndex(row, slot, a, b)] * value; }
    }
  }
  return sum;
}

@compute @workgroup_size(GROUP)
fn transfer(at: Invocation) {
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    var sum = plainRow(i);
    for (var a = 0u; a < HEIGHT; a++) { result[i * HEIGHT + a] = sum[a]; }
  }
}

@compute @workgroup_size(GROUP)
fn transferAndAdd(at: Invocation) {
  let span = work(at, rowCount());
  for (var i = span.x; i < span.y; i += GROUP) {
    var sum = plainRow(i);
    for (var a = 0u; a < HEIGHT; a++) { result[i * HEIGHT + a] += sum[a]; }
  }
}
