/**
 * What can be learnt from a run afterwards: whether it replays, and its regret.
 * Everything streams, so a log of any length takes constant memory.
 */
@NullMarked
package dev.dualctl.internal.analysis;

import org.jspecify.annotations.NullMarked;
