/** The study of plant tests. It runs the designer's test and two usual ones on the same noise, and scores the model that each gives. */
@NullMarked
package dev.dualctl.internal.study.tests;

import org.jspecify.annotations.NullMarked;
