package dev.dualctl.internal.design;

/** A policy or a spectrum, and the point of the feasible set that it achieves. */
record Atom<C>(C choice, Point point) {}
