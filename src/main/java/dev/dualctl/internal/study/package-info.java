/**
 * Monte Carlo comparisons of strategies on simulated plants, for control and for identification.
 * A run depends on its plant, strategy and seed alone, so a study splits across threads and machines.
 */
@NullMarked
package dev.dualctl.internal.study;

import org.jspecify.annotations.NullMarked;
