/** From an estimate to a candidate law: what every planner is given, and what it returns. */
@NullMarked
package dev.dualctl.internal.strategy;

import org.jspecify.annotations.NullMarked;
