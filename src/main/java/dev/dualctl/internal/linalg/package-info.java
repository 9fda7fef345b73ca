/**
 * Dense matrices on flat arrays, and the allocation-free kernels of the inner loops.
 * Nothing here knows what a state or an input is, or depends on a matrix's units.
 */
@NullMarked
package dev.dualctl.internal.linalg;

import org.jspecify.annotations.NullMarked;
