package dev.dualctl.internal.design;

import dev.dualctl.internal.lq.Policy;

/** A policy, and the point of the feasible set that it achieves. */
record Atom(Policy policy, Point point) {}
