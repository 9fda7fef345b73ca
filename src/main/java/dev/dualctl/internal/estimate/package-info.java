/**
 * Recursive least squares in square-root form, and the checks on its residuals.
 * It sees regressors and responses, and knows nothing of control.
 */
@NullMarked
package dev.dualctl.internal.estimate;

import org.jspecify.annotations.NullMarked;
