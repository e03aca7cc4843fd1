// The mesh's nodes in fixed point; src/gpu/mesh.ts describes the layout.

// (whole + part) quanta, with |part| ≤ 1/2.
struct Coordinate {
  whole: i32,
  part: f32,
}

@group(0) @binding(0) var<storage, read> points: array<Coordinate>;
// The nodes of each simplex of a run.
@group(0) @binding(1) var<storage, read> simplices: array<u32>;

fn quantumInEdges(p: u32) -> f32 {
  return points[p].part;
}

fn quantum(p: u32, dim: u32) -> f32 {
  return points[dim + p].part;
}

fn coordinateOf(node: u32, p: u32, dim: u32) -> Coordinate {
  return points[(2u + node) * dim + p];
}
