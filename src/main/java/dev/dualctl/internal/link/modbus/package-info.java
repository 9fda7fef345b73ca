/** The link on which we poll a Modbus TCP device. */
@NullMarked
package dev.dualctl.internal.link.modbus;

import org.jspecify.annotations.NullMarked;
