package dev.dualctl.internal.cli;

import picocli.CommandLine.Command;

@Command(name = "lqr", hidden = true)
final class LqrCommand {}
