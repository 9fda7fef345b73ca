/**
 * The run log: its entries, their bytes, and the Chronicle queue that holds them.
 * A log is only ever added to, and each record carries its number and a checksum.
 */
@NullMarked
package dev.dualctl.internal.log;

import org.jspecify.annotations.NullMarked;
