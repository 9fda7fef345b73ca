/**
 * What every layer needs and none owns: the refusal of bad input, seeded noise and the name of the build.
 * It depends on the JDK alone.
 */
@NullMarked
package dev.dualctl.internal.base;

import org.jspecify.annotations.NullMarked;
