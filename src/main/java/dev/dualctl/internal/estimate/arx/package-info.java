/**
 * Estimation for a plant whose state is not measured. Least squares learns a long predictor of each output's next
 * increment, and the marginal likelihood chooses the prior that gives it an order, a dead time and a noise model.
 */
@NullMarked
package dev.dualctl.internal.estimate.arx;

import org.jspecify.annotations.NullMarked;
