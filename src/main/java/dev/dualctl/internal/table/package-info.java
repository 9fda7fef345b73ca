/**
 * Reads text, tables and matrices as people and their programs save them, and writes CSV. What a file leaves ambiguous
 * is refused with its line, never guessed.
 */
@NullMarked
package dev.dualctl.internal.table;

import org.jspecify.annotations.NullMarked;
