package dev.dualctl.internal.cli;

import picocli.CommandLine.Command;

@Command(name = "regret", hidden = true)
final class RegretCommand {}
