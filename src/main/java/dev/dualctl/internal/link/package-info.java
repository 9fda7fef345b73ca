/**
 * How frames reach the controller and answers reach the plant: wire formats and transports.
 * Everything here runs on one event loop, and hands over buffers that it refills.
 */
@NullMarked
package dev.dualctl.internal.link;

import org.jspecify.annotations.NullMarked;
