// Integrals by quadrature, for linear and quadratic elements on straight and curved simplices. The formulas are those
// of src/assembly/element.ts and src/space/lagrange.ts.

// A derivative of the basis of one component: of order 0, or along p, or along p and q.
struct Operand {
  component: u32,
  degree: u32,
  order: u32,
  p: u32,
  q: u32,
}

// g u v
struct Term {
  v: Operand,
  u: Operand,
  g: Coefficient,
}

fn sizeOf(operand: Operand) -> u32 {
  return select(N, NODES, operand.degree == 2u);
}

fn shapeAt(s: u32, point: u32) -> u32 {
  return s * SHAPES + CURVED * point;
}

// The two corners that node i lies between.
fn pairOf(i: u32) -> vec2u {
  if (i < N) { return vec2u(i); }
  return endsOf(i - N);
}

fn valueOf(degree: u32, pair: vec2u, point: u32) -> f32 {
  let a = lambda(point, pair.x);
  if (degree == 1u) { return a; }
  return select(4.0 * a * lambda(point, pair.y), a * (2.0 * a - 1.0), pair.x == pair.y);
}

fn slopeOf(degree: u32, pair: vec2u, p: u32, shape: u32, point: u32) -> f32 {
  let first = gradient(shape, pair.x, p);
  if (degree == 1u) { return first; }
  if (pair.x == pair.y) { return (4.0 * lambda(point, pair.x) - 1.0) * first; }
  return 4.0 * (lambda(point, pair.y) * first + lambda(point, pair.x) * gradient(shape, pair.y, p));
}

fn curvatureOf(operand: Operand, pair: vec2u, shape: u32, point: u32) -> f32 {
  var slopes: array<f32, DIM>;
  for (var k = 0u; k < CURVED * DIM; k++) { slopes[k] = slopeOf(operand.degree, pair, k, shape, point); }
  var sum = 0.0;
  for (var edge = 0u; edge + N < sizeOf(operand); edge++) {
    let ends = endsOf(edge);
    var sag = select(f32(all(ends == pair)), -0.5 * f32(any(ends == pair)), pair.x == pair.y);
    for (var k = 0u; k < CURVED * DIM; k++) { sag -= slopes[k] * gradient(shape, N + edge, k); }
    sum += 4.0 * sag * gradient(shape, ends.x, operand.p) * gradient(shape, ends.y, operand.q);
    sum += 4.0 * sag * gradient(shape, ends.x, operand.q) * gradient(shape, ends.y, operand.p);
  }
  return sum;
}

fn basis(operand: Operand, pair: vec2u, shape: u32, point: u32) -> f32 {
  if (operand.order == 0u) { return valueOf(operand.degree, pair, point); }
  return slopeOf(operand.degree, pair, operand.p, shape, point);
}

// Only a trial function is differentiated twice. Where none is, SECOND is 0, and the compiler is spared that code.
fn trial(operand: Operand, pair: vec2u, shape: u32, point: u32) -> f32 {
  if (SECOND == 1u && operand.order == 2u) { return curvatureOf(operand, pair, shape, point); }
  return basis(operand, pair, shape, point);
}

// g v dx at one point.
fn tested(term: Term, s: u32, own: vec2u, point: u32) -> f32 {
  let shape = shapeAt(s, point);
  return weightOf(point) * shapes[shape * SHAPE] * coefficient(term.g, s, point) * basis(term.v, own, shape, point);
}

// The row's own entry takes its sum: the trial functions add up to 1, and their derivatives to exactly 0.
fn addRow(node: u32, s: u32, i: u32) {
  let row = rowOf(node);
  var slots: array<u32, NODES>;
  var pairs: array<vec2u, NODES>;
  for (var j = 0u; j < NODES; j++) {
    slots[j] = slotOf(row, simplices[s * NODES + j]);
    pairs[j] = pairOf(j);
  }
  for (var t = 0u; t < arrayLength(&terms); t++) {
    let term = terms[t];
    if (i >= sizeOf(term.v)) { continue; }
    var sums: array<f32, NODES>;
    for (var j = 0u; j < NODES; j++) { sums[j] = 0.0; }
    for (var point = 0u; point < POINTS; point++) {
      let test = tested(term, s, pairs[i], point);
      for (var j = 0u; j < sizeOf(term.u); j++) {
        if (j != i) { sums[j] += test * trial(term.u, pairs[j], shapeAt(s, point), point); }
      }
      if (term.u.order == 0u) { sums[i] += test; }
    }
    for (var j = 0u; j < NODES; j++) { values[valueIndex(row, slots[j], term.v.component, term.u.component)] += sums[j]; }
  }
}

fn addLoad(node: u32, s: u32, i: u32) {
  for (var t = 0u; t < arrayLength(&terms); t++) {
    let term = terms[t];
    if (i >= sizeOf(term.v)) { continue; }
    var sum = 0.0;
    for (var point = 0u; point < POINTS; point++) { sum += tested(term, s, pairOf(i), point); }
    load[node * HEIGHT + term.v.component] += sum;
  }
}
