/**
 * Which samples are usable and consecutive, and the past that the model and the law need. An observer, or any other
 * processing of measurements, belongs here.
 */
@NullMarked
package dev.dualctl.internal.sense;

import org.jspecify.annotations.NullMarked;
