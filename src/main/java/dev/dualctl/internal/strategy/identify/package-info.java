/** Identification experiments on an energy budget. */
@NullMarked
package dev.dualctl.internal.strategy.identify;

import org.jspecify.annotations.NullMarked;
