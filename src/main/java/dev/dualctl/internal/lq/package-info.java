/**
 * Linear-quadratic control of a known system: costs, policies, Riccati and Lyapunov equations, moments.
 * Nothing here is estimated or random.
 */
@NullMarked
package dev.dualctl.internal.lq;

import org.jspecify.annotations.NullMarked;
