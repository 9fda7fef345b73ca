/**
 * What every way to a plant shares: the {@code Link} interface, connections, TLS and the event loop. A new protocol is a
 * new subpackage that implements {@code Link}.
 */
@NullMarked
package dev.dualctl.internal.link;

import org.jspecify.annotations.NullMarked;
