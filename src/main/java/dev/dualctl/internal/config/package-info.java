/**
 * Turns users' YAML files into validated records. Every refusal names the file, the line, the key and what was expected.
 */
@NullMarked
package dev.dualctl.internal.config;

import org.jspecify.annotations.NullMarked;
