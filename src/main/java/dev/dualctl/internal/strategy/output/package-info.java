/**
 * From an estimate of the predictor to output feedback: the cautious regulator, the spectrum of its probe, and the steps
 * that find a plant that has not answered.
 */
@NullMarked
package dev.dualctl.internal.strategy.output;

import org.jspecify.annotations.NullMarked;
