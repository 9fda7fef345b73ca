/** The tests on residuals: outliers, jumps, late replies, load steps and changes of the plant. */
@NullMarked
package dev.dualctl.internal.estimate.monitor;

import org.jspecify.annotations.NullMarked;
