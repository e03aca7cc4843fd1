// Measure and barycentric gradients of simplices, from their nodes.
// With the edges factored as E = QR by Gram-Schmidt, |T| = det R / k! and the gradients are the rows of R⁻¹Qᵀ.

const K = N - 1u;

@group(0) @binding(2) var<storage, read> data: array<f32>;
@group(0) @binding(3) var<storage, read_write> shapes: array<f32>;

// From node j of a simplex to its node i, in units of a typical edge. Integers cannot lose a difference, in any order.
fn between(simplex: u32, j: u32, i: u32, p: u32) -> f32 {
  let end = coordinateOf(simplices[simplex * NODES + i], p, DIM);
  let start = coordinateOf(simplices[simplex * NODES + j], p, DIM);
  return (f32(end.whole - start.whole) + (end.part - start.part)) * quantumInEdges(p);
}

// The vectors from the first corner to the others, then the bulges of the edges.
fn vectorOf(simplex: u32, k: u32, p: u32) -> f32 {
  if (CURVED == 0u || k + 1u < N) { return between(simplex, 0u, k + 1u, p); }
  let ends = endsOf(k - K);
  return (between(simplex, ends.x, k + 1u, p) + between(simplex, ends.y, k + 1u, p)) / 2.0;
}

// From the first corner to corner i of the straight simplex that is tangent at a point, as in src/space/cell-map.ts.
fn tangent(simplex: u32, point: u32, i: u32, p: u32) -> f32 {
  var sum = vectorOf(simplex, i - 1u, p);
  for (var edge = 0u; edge < BULGES; edge++) {
    let ends = endsOf(edge);
    let rates = vec2f(ends == vec2u(i)) - vec2f(ends == vec2u(0u));
    sum += 4.0 * dot(rates, vec2f(lambda(point, ends.y), lambda(point, ends.x))) * vectorOf(simplex, K + edge, p);
  }
  return sum;
}

// 2πr at a point, in true lengths, as in src/space/ring.ts.
fn ring(simplex: u32, point: u32) -> f32 {
  var radius = 0.0;
  for (var a = 0u; a < N; a++) {
    let x = coordinateOf(simplices[simplex * NODES + a], 0u, DIM);
    radius += lambda(point, a) * (f32(x.whole) + x.part);
  }
  for (var edge = 0u; edge < BULGES; edge++) {
    let ends = endsOf(edge);
    radius += 4.0 * lambda(point, ends.x) * lambda(point, ends.y) * vectorOf(simplex, K + edge, 0u) / quantumInEdges(0u);
  }
  return 6.28318531 * max(radius, 0.0) * quantum(0u, DIM);
}

fn measureOne(s: u32) {
  let simplex = s / SHAPES;
  for (var k = 0u; k < BULGES * DIM; k++) {
    shapes[s * SHAPE + 1u + N * DIM + k] = vectorOf(simplex, K + k / DIM, k % DIM);
  }
  var q: array<array<f32, DIM>, N>;
  var r: array<array<f32, N>, N>;
  var measure = 1.0;
  for (var i = 0u; i < K; i++) {
    for (var p = 0u; p < DIM; p++) { q[i][p] = tangent(simplex, s % SHAPES, i + 1u, p); }
    for (var j = 0u; j < i; j++) {
      var along = 0.0;
      for (var p = 0u; p < DIM; p++) { along += q[j][p] * q[i][p]; }
      for (var p = 0u; p < DIM; p++) { q[i][p] -= along * q[j][p]; }
      r[j][i] = along;
    }
    var square = 0.0;
    for (var p = 0u; p < DIM; p++) { square += q[i][p] * q[i][p]; }
    r[i][i] = sqrt(max(square, 1e-36));
    for (var p = 0u; p < DIM; p++) { q[i][p] /= r[i][i]; }
    measure *= r[i][i] / f32(i + 1u);
  }
  if (REVOLVED == 1u) { measure *= ring(simplex, s % SHAPES); }
  shapes[s * SHAPE] = measure;
  for (var p = 0u; p < DIM; p++) {
    var sum = 0.0;
    for (var above = K; above > 0u; above--) {
      let i = above - 1u;
      for (var j = above; j < K; j++) { q[i][p] -= r[i][j] * q[j][p]; }
      q[i][p] /= r[i][i];
      shapes[s * SHAPE + 1u + above * DIM + p] = q[i][p];
      sum += q[i][p];
    }
    shapes[s * SHAPE + 1u + p] = -sum;
  }
}

@compute @workgroup_size(GROUP)
fn measureSimplices(at: Invocation) {
  let span = share(at, arrayLength(&simplices) / NODES * SHAPES);
  for (var s = span.x; s < span.y; s += GROUP) { measureOne(s); }
}
