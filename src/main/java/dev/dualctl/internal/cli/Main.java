package dev.dualctl.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Build;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.security.Security;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code dualctl} command. Exit status: 0 done, 1 the run or check failed, 2 bad usage or input. */
@Command(
        name = "dualctl",
        description = "Controls a plant whose linear model is unknown, and learns the model as it goes.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            DemoCommand.class,
            InitCommand.class,
            CheckCommand.class,
            RunCommand.class,
            SimulateCommand.class,
            ReplayCommand.class,
            RegretCommand.class,
            ExportCommand.class,
            ReportCommand.class,
            LawCommand.class,
            LqrCommand.class,
            DesignCommand.class,
            FitCommand.class,
            StudyCommand.class
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  dualctl demo",
            "  dualctl run config/paper.yaml --log runs/first",
            "  dualctl regret runs/first --plant simulators/paper.yaml"
        })
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        // A device that comes back may have another address, and the JVM would go on trying the old one, or none.
        Security.setProperty("networkaddress.cache.ttl", "0");
        Security.setProperty("networkaddress.cache.negative.ttl", "0");

        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, UTF_8);
        System.exit(execute(out, err, args));
    }

    /** Runs a command line and returns its exit status. */
    public static int execute(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Main());
        CommandLine completion = new CommandLine(new AutoComplete.GenerateCompletion());
        completion.getCommandSpec().usageMessage().description("Print a completion script for bash and zsh.");
        completion.getCommandSpec().usageMessage().footer("  source <(dualctl completion)");
        line.addSubcommand("completion", completion);
        line.getCommandSpec().version("dualctl " + Build.name());
        int status = line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, unused) -> badUsage(e, args))
                .setExecutionExceptionHandler((e, command, unused) -> failure(e, command.getErr()))
                .execute(args);
        if (out.checkError() && status == ExitCode.OK) {
            complain(err, "cannot write to standard output");
            return ExitCode.SOFTWARE;
        }
        return status;
    }

    private static int badUsage(ParameterException e, String[] args) {
        CommandLine command = e.getCommandLine();
        if (args.length == 0) {
            command.usage(command.getErr());
            return ExitCode.USAGE;
        }
        String hint = e instanceof UnmatchedArgumentException unmatched
                        && !unmatched.getSuggestions().isEmpty()
                ? "did you mean " + unmatched.getSuggestions().get(0) + "?"
                : "see " + command.getCommandSpec().qualifiedName() + " --help";
        complain(command.getErr(), String.valueOf(e.getMessage()).replaceFirst("^Error: ", "") + "; " + hint);
        return ExitCode.USAGE;
    }

    private static int failure(Exception e, PrintWriter err) {
        if (e instanceof BadInputException refusal) {
            complain(err, refusal.getMessage());
            return ExitCode.USAGE;
        }
        complain(err, "failed: " + e);
        if (System.getenv("DUALCTL_DEBUG") != null) {
            e.printStackTrace(err);
        }
        return ExitCode.SOFTWARE;
    }

    private static void complain(PrintWriter err, String message) {
        err.println("dualctl: " + message.replaceAll("\\s*\\p{Cntrl}+\\s*", " "));
        err.flush();
    }
}
