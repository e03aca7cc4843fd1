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

// Which of each node's corners this dispatch takes: the first, and how many. That bounds one invocation's work.
@group(0) @binding(9) var<uniform> turn: vec2u;

// A coefficient at corner or point k of simplex s is a multiple of data[offset + s * bySimplex + k * byPlace], or with
// `byNode`, of data[offset + that corner's node].
struct Coefficient {
  offset: u32,
  bySimplex: u32,
  byPlace: u32,
  byNode: u32,
  scale: f32,
}

fn coefficient(g: Coefficient, s: u32, k: u32) -> f32 {
  if (g.byNode == 1u) { return g.scale * data[g.offset + simplices[s * NODES + k]]; }
  return g.scale * data[g.offset + s * g.bySimplex + k * g.byPlace];
}

fn gradient(shape: u32, a: u32, p: u32) -> f32 {
  return shapes[shape * SHAPE + 1u + a * DIM + p];
}

// After a row's own column, the others ascend.
fn slotOf(row: Row, column: u32) -> u32 {
  if (columnAt(row, row.first) == column) { return row.first; }
  var slot = row.first;
  for (var left = (row.end - row.first) / SLICE - 1u; left > 1u;) {
    let half = left / 2u;
    if (columnAt(row, slot + half * SLICE) < column) { slot += half * SLICE; }
    left -= half;
  }
  return slot + SLICE;
}

fn cornersOf(k: u32) -> vec2u {
  let first = starts[k + 1u] + turn.x;
  return vec2u(first, min(first + turn.y, starts[k + 2u]));
}

@compute @workgroup_size(GROUP)
fn assembleMatrix(at: Invocation) {
  let span = share(at, arrayLength(&starts) - 2u);
  for (var k = span.x; k < span.y; k += GROUP) {
    let own = cornersOf(k);
    for (var c = own.x; c < own.y; c++) { addRow(starts[0] + k, corners[c] / NODES, corners[c] % NODES); }
  }
}

@compute @workgroup_size(GROUP)
fn assembleLoad(at: Invocation) {
  let span = share(at, arrayLength(&starts) - 2u);
  for (var k = span.x; k < span.y; k += GROUP) {
    let own = cornersOf(k);
    for (var c = own.x; c < own.y; c++) { addLoad(starts[0] + k, corners[c] / NODES, corners[c] % NODES); }
  }
}
