/** Probing for when there is no model to plan with: at a cold start, and until the plant answers. */
@NullMarked
package dev.dualctl.internal.strategy.search;

import org.jspecify.annotations.NullMarked;
