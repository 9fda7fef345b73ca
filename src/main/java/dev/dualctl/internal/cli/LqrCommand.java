package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.DriftingModes;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.UnstabilisableMode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "lqr",
        description = "Compute the steady-state regulator u = -K x of a known plant.",
        footer = {"  dualctl lqr simulators/paper.yaml", "  dualctl lqr simulators/quadrotor.yaml --json"})
final class LqrCommand implements Runnable {
    /** Where no stabilising solution exists, the solver can end on a gain that stabilises by rounding alone. */
    private static final double MIN_MARGIN = 1e-10;

    @Parameters(paramLabel = "PLANT", description = "A plant file with a cost.")
    private Path file;

    @Mixin
    private Output output;

    @Override
    public void run() {
        PlantFile plant = PlantFile.read(file);
        LinearSystem system = plant.model().system();
        Cost cost = plant.cost()
                .orElseThrow(
                        () -> new BadInputException(file + ": lqr needs the key cost, such as cost: {Q: 1, R: 1}"));
        Optional<DriftingModes> drifting = DriftingModes.of(system, cost);
        Lqr lqr = drifting.map(DriftingModes::regulator)
                .or(() -> Lqr.solve(system, cost).filter(solution -> radius(system, solution) < 1 - MIN_MARGIN))
                .orElseThrow(() -> new BadInputException(file + ": " + fault(plant)));
        List<String> free = drifting.stream()
                .flatMap(modes -> modes.states().stream())
                .map(plant.states()::get)
                .toList();
        double optimalCost = lqr.averageCost(plant.model().noise());
        double radius = radius(system, lqr);

        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("P", lqr.costToGo());
        fields.put("K", lqr.gain());
        fields.put("optimalCost", optimalCost);
        fields.put("closedLoopRadius", radius);
        fields.put("drifting", free);
        output.result(
                fields,
                () -> "Gain K, for u = -K x\n" + TextTable.of(plant.inputs(), plant.states(), lqr.gain())
                        + "\nCost-to-go P\n" + TextTable.of(plant.states(), plant.states(), lqr.costToGo())
                        + "\nOptimal cost per step: " + Numbers.brief(optimalCost)
                        + "\nSpectral radius of the closed loop: " + Numbers.brief(radius));
        if (!free.isEmpty()) {
            output.tell("warning: the cost ignores an integrator or an undamped mode, so " + String.join(", ", free)
                    + (free.size() == 1 ? " is" : " are") + " left to drift; give Q a weight there to hold it");
        }
    }

    private static double radius(LinearSystem system, Lqr lqr) {
        return Linear.spectralRadius(system.closedLoop(lqr.gain()));
    }

    private static String fault(PlantFile plant) {
        return UnstabilisableMode.of(plant.model().system())
                .map(fault -> fault.describe(plant.states()))
                .orElse(
                        "the Riccati equation has no stabilising solution in double precision: the inputs barely reach an unstable mode");
    }
}
