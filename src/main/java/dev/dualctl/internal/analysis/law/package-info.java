/** Takes a learnt law out of a log, in forms that run without dualctl: a state-space system of low order, a PID, and C source. */
@NullMarked
package dev.dualctl.internal.analysis.law;

import org.jspecify.annotations.NullMarked;
