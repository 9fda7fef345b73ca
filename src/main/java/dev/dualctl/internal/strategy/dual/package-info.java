/** The default strategy: feedback that hedges over the posterior, and the probing that repays its cost. */
@NullMarked
package dev.dualctl.internal.strategy.dual;

import org.jspecify.annotations.NullMarked;
