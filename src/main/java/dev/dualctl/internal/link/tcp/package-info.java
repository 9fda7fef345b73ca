/** The link on which the plant sends each state and gets one reply. */
@NullMarked
package dev.dualctl.internal.link.tcp;

import org.jspecify.annotations.NullMarked;
