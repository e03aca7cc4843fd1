// The sparse product. Its operand is always a vector that an earlier dispatch has stored: WGSL may reorder a sum, so
// in (z_j + β p_j) − x_i the two neighbours would be rounded differently, and their difference would be noise.

alias Block = array<f32, HEIGHT>;

@group(0) @binding(4) var<storage, read> values: array<f32>;
@group(0) @binding(19) var<storage, read> source: array<f32>;

// Row i of K x in difference form, Σ K_ij (x_j − x_i) + S_i x_i. A row's first slot holds S_i.
fn differenceRow(i: u32) -> Block {
  let row = rowOf(i);
  var own: array<f32, WIDTH>;
  var sum: Block;
  for (var b = 0u; b < WIDTH; b++) {
    own[b] = source[i * WIDTH + b];
    for (var a = 0u; a < HEIGHT; a++) { sum[a] += values[valueIndex(row, row.first, a, b)] * own[b]; }
  }
  for (var slot = row.first + SLICE; slot < row.end; slot += SLICE) {
    let j = columnAt(row, slot);
    for (var b = 0u; b < WIDTH; b++) {
      let difference = source[j * WIDTH + b] - own[b];
      for (var a = 0u; a < HEIGHT; a++) { sum[a] += values[valueIndex(row, slot, a, b)] * difference; }
    }
  }
  return sum;
}
