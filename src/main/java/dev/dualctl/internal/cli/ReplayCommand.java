package dev.dualctl.internal.cli;

import picocli.CommandLine.Command;

@Command(name = "replay", hidden = true)
final class ReplayCommand {}
