package dev.dualctl.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.config.PosedProblem;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.table.CsvWriter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One simulated run of a designed policy, as CSV: t, the states, the inputs, and the probes' part of the inputs. */
final class SampledRun {
    private SampledRun() {}

    /** Only an earlier sample is replaced, so that a slip on the command line cannot cost a user's data. */
    static void requireReplaceable(Path file) {
        if (!Files.isRegularFile(file)) {
            return;
        }
        try (BufferedReader reader = Files.newBufferedReader(file, ISO_8859_1)) {
            String header = reader.readLine();
            if (header != null
                    && !header.matches("t,x1,.*,probe\\d+|t,.*" + Pattern.quote(OpenLoopOutput.PREDICTED) + "\"?")) {
                throw new BadInputException(
                        file + ": exists and was not written by this command; remove it or choose another name");
            }
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    static void write(Path file, PosedProblem problem, Policy policy, long seed) {
        DesignProblem posed = problem.problem();
        Plant plant = new LinearPlant(new LinearModel(posed.system(), posed.noise()), problem.x0(), seed);
        try (Writer out = Files.newBufferedWriter(file)) {
            simulate(plant, policy, new Noise(seed, Noise.Stream.PROBE), new CsvWriter(out, header(posed.system())));
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    /** The probe is binary, like the controller's: as informative as normal noise of its covariance, and bounded. */
    private static void simulate(Plant plant, Policy policy, Noise noise, CsvWriter csv) {
        long time = 0;
        for (Policy.Segment segment : policy.segments()) {
            Matrix root = Symmetric.root(segment.probe());
            double[] signs = new double[root.rows()];
            for (long step = 0; step < segment.steps(); step++) {
                Arrays.setAll(signs, i -> noise.sign());
                double[] probe = new double[signs.length];
                root.addProduct(1, signs, probe);
                double[] input = probe.clone();
                segment.gain().addProduct(-1, plant.state(), input);
                csv.integer(time++)
                        .numbers(plant.state())
                        .numbers(input)
                        .numbers(probe)
                        .endRow();
                plant.step(input);
            }
        }
    }

    private static List<String> header(LinearSystem system) {
        List<String> names = new ArrayList<>(List.of("t"));
        IntStream.rangeClosed(1, system.states()).forEach(i -> names.add("x" + i));
        IntStream.rangeClosed(1, system.inputs()).forEach(i -> names.add("u" + i));
        IntStream.rangeClosed(1, system.inputs()).forEach(i -> names.add("probe" + i));
        return names;
    }

    static BadInputException unwritable(Path file, IOException cause) {
        return new BadInputException("--csv: cannot write " + file + "; check its folder and permissions", cause);
    }
}
