/* The words of MATLAB, numpy, FEniCS, Mathematica, FreeFEM, Fortran and C, and how vfem says the same. */

/** A row's key lists several words. */
const byWord = <Value>(rows: Record<string, Value>): Map<string, Value> =>
  new Map(Object.entries(rows).flatMap(([words, value]) => words.split(" ").map((word) => [word, value] as const)));

/** Functions that differ from ours in name alone. The words are in lower case. */
export const RENAMED = byWord({
  "fabs absolute dabs": "abs",
  "sgn signum": "sign",
  ceiling: "ceil",
  "power fpow": "pow",
  dsqrt: "sqrt",
  cuberoot: "cbrt",
  "arcsinh arsinh": "asinh",
  "arccosh arcosh": "acosh",
  "arctanh artanh": "atanh",
  "arctan2 atan_2": "atan2",
  log_2: "log2",
  log_10: "log10",
  "minimum fmin min_value": "min",
  "maximum fmax max_value": "max",
  "where conditional ifelse iif": "if",
  heavisidetheta: "heaviside",
  "jv jn bessel_j cyl_bessel_j": "besselj",
  "yv yn bessel_y cyl_neumann": "bessely",
  "iv bessel_i cyl_bessel_i": "besseli",
  "kv kn bessel_k cyl_bessel_k": "besselk",
});

/** Functions that are a formula here, in their arguments a, b and c. The words are in lower case. */
export const FORMULAS = byWord({
  cot: "cos(a)/sin(a)",
  sec: "1/cos(a)",
  "csc cosec": "1/sin(a)",
  coth: "1/tanh(a)",
  sech: "1/cosh(a)",
  csch: "1/sinh(a)",
  "acot arccot": "atan(1/a)",
  "asec arcsec": "acos(1/a)",
  "acsc arccsc": "asin(1/a)",
  "acoth arccoth": "atanh(1/a)",
  "asech arcsech": "acosh(1/a)",
  "acsch arccsch": "asinh(1/a)",
  sind: "sin(a*pi/180)",
  cosd: "cos(a*pi/180)",
  tand: "tan(a*pi/180)",
  asind: "asin(a)*180/pi",
  acosd: "acos(a)*180/pi",
  atand: "atan(a)*180/pi",
  atan2d: "atan2(a, b)*180/pi",
  sinpi: "sin(pi*a)",
  cospi: "cos(pi*a)",
  "deg2rad radians": "a*pi/180",
  "rad2deg degrees": "a*180/pi",
  "exp2 pow2": "2^a",
  exp10: "10^a",
  expm1: "exp(a) - 1",
  log1p: "log(1 + a)",
  rsqrt: "1/sqrt(a)",
  erfcx: "exp(a^2)*erfc(a)",
  "fix trunc integerpart": "sign(a)*floor(abs(a))",
  "rem fmod": "sign(a)*mod(abs(a), abs(b))",
  "clip clamp": "min(max(a, b), c)",
  "ramp relu": "max(a, 0)",
  unitstep: "a >= 0",
  "constant boole double float": "a",
  j0: "besselj(0, a)",
  j1: "besselj(1, a)",
  y0: "bessely(0, a)",
  y1: "bessely(1, a)",
  "lt less": "a < b",
  "le less_equal": "a <= b",
  "gt greater": "a > b",
  "ge greater_equal": "a >= b",
  "eq equal": "a == b",
  "ne not_equal": "a != b",
  "and logical_and": "a && b",
  "or logical_or": "a || b",
  "not logical_not": "!a",
  "xor logical_xor": "!a != !b",
});

/** Functions whose meaning depends on the program, or which have no formula here. The words are in lower case. */
export const FUNCTION_ADVICE = byWord({
  sinc: "Write sin(pi*a)/(pi*a) for that of MATLAB and numpy, or sin(a)/a for Mathematica's, with a case for a == 0.",
  square: "The square of a is a^2. A square wave is sign(sin(a)).",
  near: 'In a label rule write "a == b", which allows for rounding. Elsewhere write "abs(a - b) < 1e-9".',
  "piecewise which select": 'Write cases as in "x < 0 ? 1 : x < 1 ? 2 : 3".',
  "dirac diracdelta delta": 'For a point load, label a node with "at", and give it an equation of dimension 0.',
  "expression interpolate eval": "Write the formula alone.",
  "ones zeros ones_like zeros_like": "Write one number, which holds at every point.",
  "bessel i0 i1 k0 k1 besselh hankel1 hankel2":
    "The Bessel functions are besselj, bessely, besseli and besselk, of (order, a).",
  "real imag conj arg": 'It is for complex values, which need a step with "complex": true.',
  "dx dy dz grad div": "Only equations, Robin data, outputs and pictures take derivatives.",
  "norm dot":
    "Only equations, Robin data, outputs and pictures take vectors. The distance from the origin is hypot(x, y).",
});

/** For one of our functions that was given an argument too many, as another program allows. */
export const EXTRA_ARGUMENT = byWord({
  atan: "The angle of the point (x, y) is atan2(y, x), with y first.",
  log: "The logarithm of a to the base b is log(a)/log(b).",
  heaviside: 'It is 1/2 at 0. For another value there, write "a > 0" or "a >= 0".',
  round: "To round a to a multiple of b, write b*round(a/b).",
});

export const VALUES = byWord({
  "Pi PI M_PI DOLFIN_PI": "pi",
  M_E: "e",
  X: "x",
  Y: "y",
  Z: "z",
  "True true": "1",
  "False false": "0",
  Degree: "(pi/180)",
  DOLFIN_EPS: "3e-16",
});

export const VALUE_ADVICE = byWord({
  E: "Euler's number is e; a modulus needs a parameter.",
  i: 'For the imaginary unit, give the step "complex": true, which is "Complex fields" under Step.',
  on_boundary: "Leave it out: a label rule selects from the boundary unless it says otherwise.",
  "Inf inf Infinity NaN nan": "Data must be finite.",
});

/** Names that differ by a letter, and are never a slip for one another. */
export const GREEK_NAME = /^(?:[bz]?eta|theta|delta|gamma|sigma|[mn]u|[pcx]h?i|psi|rho|tau)$/i;
