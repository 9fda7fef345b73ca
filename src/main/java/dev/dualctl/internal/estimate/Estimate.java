package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;

/**
 * The posterior of the regression y = θ z + w: vec θ is normal about θ̂ with covariance Λ⁻¹ ⊗ Σw. In a controller z is
 * (s, u), or (s, u, 1) when it learns an offset, where s is the state with its history; y is the next measured state.
 *
 * @param theta θ̂
 * @param information Λ
 * @param noise Σw, given or estimated
 * @param samples the number of transitions seen
 */
public record Estimate(Matrix theta, Matrix information, Matrix noise, long samples) {}
