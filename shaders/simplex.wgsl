// Simplices with N corners and NODES nodes in DIM dimensions, and a quadrature rule of POINTS points.

// A shape is a measure, the gradient of each barycentric coordinate, and if CURVED the bulge of each edge. A straight
// simplex has one shape, and a curved one has one at each point of the rule.
const BULGES = CURVED * (NODES - N);
const SHAPE = 1u + (N + BULGES) * DIM;
const SHAPES = 1u + CURVED * (POINTS - 1u);

// The rule stands at the head of `data`: for each point its weight, then its barycentric coordinates.
fn weightOf(point: u32) -> f32 {
  return data[point * (N + 1u)];
}

fn lambda(point: u32, a: u32) -> f32 {
  return data[point * (N + 1u) + 1u + a];
}

// The corners at the ends of an edge, in the order 01, 02, 12, 03, …
fn endsOf(edge: u32) -> vec2u {
  var ends = vec2u(edge, 1u);
  while (ends.x >= ends.y) { ends = vec2u(ends.x - ends.y, ends.y + 1u); }
  return ends;
}
