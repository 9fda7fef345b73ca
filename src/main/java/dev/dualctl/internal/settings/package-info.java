/**
 * What a controller is told, as validated records. A new key gets a field here, and its reader in {@code config}.
 */
@NullMarked
package dev.dualctl.internal.settings;

import org.jspecify.annotations.NullMarked;
