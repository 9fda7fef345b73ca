/**
 * The study of everyday loops: random lags with a dead time, which meet the starts and the faults that real loops do. Each run
 * is held against a fixed controller that was tuned on the known plant, and that meets the same noise and the same fault.
 */
@NullMarked
package dev.dualctl.internal.study.everyday;

import org.jspecify.annotations.NullMarked;
