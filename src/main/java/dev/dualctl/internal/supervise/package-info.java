/** Which law is in force: whether a candidate may run, and whether it may stay. */
@NullMarked
package dev.dualctl.internal.supervise;

import org.jspecify.annotations.NullMarked;
