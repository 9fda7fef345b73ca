/** The wire formats of TCP frames: {@code jsonl}, {@code csv} and {@code binary}. */
@NullMarked
package dev.dualctl.internal.link.codec;

import org.jspecify.annotations.NullMarked;
