/**
 * The command line, one class per command.
 * Each parses, calls and prints; the work is done in the layers below.
 */
@NullMarked
package dev.dualctl.internal.cli;

import org.jspecify.annotations.NullMarked;
