// Element integrals, gathered by rows: one invocation adds up all that reaches its node, in a fixed order. That needs
// no atomics and gives the same bits on every run. The kernel family defines Term, addRow and addLoad.

// The first node, then for each node from there on where its corners start.
@group(0) @binding(1) var<storage, read> starts: array<u32>;
// Places in `simplices`, which lists NODES nodes for each.
@group(0) @binding(2) var<storage, read> corners: array<u32>;
@group(0) @binding(3) var<storage, read> simplices: array<u32>;
@group(0) @binding(4) var<storage, read> shapes: array<f32>;
@group(0) @binding(5) var<storage, read> terms: array<Term>;
@group(0) @binding(6) var<storage, read> data: array<f32>;
@group(0) @binding(7) var<storage, read_write> values: array<f32>;
@group(0) @binding(8) var<storage, read_write> load: array<f32>;

// A coefficient at corner or point k of simplex s is data[offset + s * bySimplex + k * byPlace].
struct Coefficient {
  offset: u32,
  bySimplex: u32,
  byPlace: u32,
}

fn coefficient(g: Coefficient, s: u32, k: u32) -> f32 {
  return data[g.offset + s * g.bySimplex + k * g.byPlace];
}

fn gradient(shape: u32, a: u32, p: u32) -> f32 {
  return shapes[shape * SHAPE + 1u + a * DIM + p];
}

fn slotOf(row: Row, column: u32) -> u32 {
  var slot = row.first;
  while (slot + SLICE < row.end && columnAt(row, slot) != column) { slot += SLICE; }
  return slot;
}

@compute @workgroup_size(GROUP)
fn assembleMatrix(at: Invocation) {
  let span = share(at, arrayLength(&starts) - 2u);
  for (var k = span.x; k < span.y; k += GROUP) {
    for (var c = starts[k + 1u]; c < starts[k + 2u]; c++) { addRow(starts[0] + k, corners[c] / NODES, corners[c] % NODES); }
  }
}

@compute @workgroup_size(GROUP)
fn assembleLoad(at: Invocation) {
  let span = share(at, arrayLength(&starts) - 2u);
  for (var k = span.x; k < span.y; k += GROUP) {
    for (var c = starts[k + 1u]; c < starts[k + 2u]; c++) { addLoad(starts[0] + k, corners[c] / NODES, corners[c] % NODES); }
  }
}
