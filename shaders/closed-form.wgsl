// The exact integrals of linear elements with linear coefficients. The formulas are those of src/assembly/closed-form.ts.

// In the order of KINDS in src/assembly/form.ts.
const DIFFUSION = 0u;
const TERM_A = 1u;
const TERM_B = 2u;
const TERM_C = 3u;
const TERM_A0 = 4u;
const TERM_F = 5u;

struct Term {
  kind: u32,
  row: u32,
  column: u32,
  p: u32,
  q: u32,
  g: Coefficient,
}

// For j = i, a matrix term gives its row sum, which is exactly 0 where the trial function is differentiated.
fn integral(term: Term, s: u32, i: u32, j: u32) -> f32 {
  var sum = 0.0;
  for (var v = 0u; v < N; v++) { sum += coefficient(term.g, s, v); }
  let whole = shapes[s * SHAPE] * sum / f32(N);
  let part = shapes[s * SHAPE] / f32(N * (N + 1u));
  let atTest = sum + coefficient(term.g, s, i);
  let atTrial = coefficient(term.g, s, j);
  let slope = gradient(s, i, term.p);
  switch term.kind {
    case DIFFUSION: {
      var product = 0.0;
      for (var p = 0u; p < DIM; p++) { product += gradient(s, i, p) * gradient(s, j, p); }
      return select(whole * product, 0.0, j == i);
    }
    case TERM_A: { return select(whole * (slope * gradient(s, j, term.q)), 0.0, j == i); }
    case TERM_B: { return -select(part * (sum + atTrial), whole, j == i) * slope; }
    case TERM_C: { return select(part * atTest * gradient(s, j, term.p), 0.0, j == i); }
    case TERM_A0: { return part * select((atTest + atTrial) / f32(N + 2u), atTest, j == i); }
    case TERM_F: { return part * atTest; }
    default: { return whole * slope; }
  }
}

fn addRow(node: u32, s: u32, i: u32) {
  let row = rowOf(node);
  for (var j = 0u; j < N; j++) {
    let slot = slotOf(row, simplices[s * N + j]);
    for (var t = 0u; t < arrayLength(&terms); t++) {
      let term = terms[t];
      values[valueIndex(row, slot, term.row, term.column)] += integral(term, s, i, j);
    }
  }
}

fn addLoad(node: u32, s: u32, i: u32) {
  for (var t = 0u; t < arrayLength(&terms); t++) { load[node * HEIGHT + terms[t].row] += integral(terms[t], s, i, 0u); }
}
