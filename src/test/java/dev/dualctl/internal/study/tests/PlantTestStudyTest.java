package dev.dualctl.internal.study.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.config.PlantTestFile;
import dev.dualctl.internal.study.Seeds;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlantTestStudyTest {
    /** Independent signals hardly show this column's weak direction. */
    @Test
    void onTheHighPurityColumnFitMakesAFarBetterModelOfTheDesignedTest() throws InterruptedException {
        PlantTestStudy whole =
                PlantTestFile.read(Path.of("config/studies/plant-tests.yaml")).orElseThrow();
        List<PlantTestStudy.Row> rows = new PlantTestStudy(
                        whole.plants().stream()
                                .filter(plant -> plant.name().equals("high-purity"))
                                .toList(),
                        whole.stepsPerInput(),
                        whole.drift(),
                        new Seeds(1, 2))
                .run(2, () -> {});
        assertThat(rows).extracting(PlantTestStudy.Row::kind).containsExactly(PlantTestStudy.Kind.values());
        assertThat(rows.get(0).medianError()).isLessThan(0.15);
        assertThat(rows.subList(1, 3))
                .allMatch(usual -> usual.medianError() > 3 * rows.get(0).medianError());
        assertThat(rows)
                .flatExtracting(PlantTestStudy.Row::scores)
                .allMatch(score -> score.outside() <= 0.01 && score.peak() > 0.6 && score.peak() < 1.3);
    }
}
