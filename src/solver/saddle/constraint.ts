import type { BlockMatrix } from "../sparse.ts";

/**
 * Operators on the pressure's own linear elements, with one unknown a corner, in difference form. They belong to
 * σu + (w·∇)u − νΔu + β₁∇p = f and β₂ div u + c p = 0, with β = β₁β₂.
 */
export interface PressureOperators {
  /** ∫ (β/ν + c) p q */
  viscousMass: BlockMatrix;
  /** ∫ ⟨∇p, ∇q⟩ */
  laplacian: BlockMatrix;
  /** −∫ p ⟨w, ∇q⟩ */
  convection: BlockMatrix;
  /** ∫ σ q, ∫ β q and ∫ q */
  reaction: Float64Array;
  coupling: Float64Array;
  volumes: Float64Array;
}

/** A linear field that holds quadratic ones to a constraint, as the pressure does in Taylor and Hood's elements. */
export interface Constraint {
  multiplier: number;
  velocities: number[];
  /** Whether w is anywhere other than 0. */
  convected: boolean;
  operators(): PressureOperators;
}
