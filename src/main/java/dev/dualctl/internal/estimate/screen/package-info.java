/**
 * Which readings are believed. One that is wild or frozen is replaced by its prediction before any other stage sees it, for
 * states and outputs alike.
 */
@NullMarked
package dev.dualctl.internal.estimate.screen;

import org.jspecify.annotations.NullMarked;
