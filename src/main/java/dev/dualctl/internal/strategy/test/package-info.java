/**
 * The plant test: a wave on top of the feedback, which fills the limits with what a later controller needs to know. It sees a plant
 * only as a {@link dev.dualctl.internal.strategy.test.TestModel}, so it is the same for states and outputs.
 */
@NullMarked
package dev.dualctl.internal.strategy.test;

import org.jspecify.annotations.NullMarked;
