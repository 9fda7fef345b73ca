/** The strategies that the default is measured against. */
@NullMarked
package dev.dualctl.internal.strategy.baseline;

import org.jspecify.annotations.NullMarked;
