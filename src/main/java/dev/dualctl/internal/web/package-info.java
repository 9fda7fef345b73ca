/**
 * The report and the live page. A view turns a run, a study or a design into a {@code Page} of charts and tables, and
 * the scripts among this package's resources draw any such page.
 */
@NullMarked
package dev.dualctl.internal.web;

import org.jspecify.annotations.NullMarked;
