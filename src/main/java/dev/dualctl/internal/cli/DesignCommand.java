package dev.dualctl.internal.cli;

import picocli.CommandLine.Command;

@Command(name = "design", hidden = true)
final class DesignCommand {}
