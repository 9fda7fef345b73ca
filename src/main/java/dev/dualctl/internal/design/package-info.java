/**
 * Optimal experiments for a known system, by Frank–Wolfe over the covariances that policies can achieve.
 * Every result is feasible and carries a certified lower bound.
 */
@NullMarked
package dev.dualctl.internal.design;

import org.jspecify.annotations.NullMarked;
