package dev.dualctl.internal.web;

import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Series.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Each parameter of the model, as it was estimated at every update, with its uncertainty. */
final class ModelPanel implements Panel {
    private static final int MAX_PARAMETERS = 1024;
    private static final double DEVIATIONS = 2;

    /** Estimates are far fewer than steps, and there are far more of them to a row. */
    private static final int STEPS_TO_AN_ESTIMATE = 8;

    /** What a parameter multiplies: its matrix, its column there, and that signal's name. */
    private record Regressor(String matrix, int column, String signal) {}

    private final Settings settings;
    private final Optional<Matrix> truth;

    /** In the estimate's order, and then the constant. */
    private final List<Regressor> regressors = new ArrayList<>();

    private final int parameters;

    /** For each parameter: the estimate, and the lower and upper edge of its band. */
    private final Trace trace;

    private boolean affine;

    /** Output feedback has taken over, and the {@link PlantPanel} shows its model. */
    private boolean replaced;

    ModelPanel(Settings settings, Optional<LinearModel> plant) {
        this.settings = settings;
        // With history the parameters are not those of the plant.
        truth = plant.filter(model -> settings.history() == 0)
                .map(model -> model.system().theta().beside(model.offset()));
        for (int lag = 0; lag <= settings.history(); lag++) {
            addRegressors("A", settings.states(), lag);
        }
        for (int lag = 1; lag <= settings.history(); lag++) {
            addRegressors("B", settings.inputs(), lag);
        }
        addRegressors("B", settings.inputs(), 0);
        regressors.add(new Regressor("c", 0, "offset"));
        parameters = Math.min(MAX_PARAMETERS, settings.stateCount() * regressors.size());
        trace = new Trace(3 * parameters, PageJson.FULL_DETAIL / STEPS_TO_AN_ESTIMATE);
    }

    private void addRegressors(String matrix, List<String> names, int lag) {
        for (int j = 0; j < names.size(); j++) {
            regressors.add(
                    lag == 0
                            ? new Regressor(matrix, j, names.get(j))
                            : new Regressor(matrix + lag, j, names.get(j) + " at t−" + lag));
        }
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Designed designed) {
            designed.design().estimate().ifPresent(estimate -> trace.add(designed.step(), row(estimate)));
            replaced |= designed.design().predictor().isPresent();
        }
    }

    private double[] row(Estimate estimate) {
        affine |= estimate.affine();
        Matrix deviations = Models.deviations(estimate, settings);
        int width = regressors.size();
        double[] row = new double[3 * parameters];
        for (int k = 0; k < parameters; k++) {
            int i = k / width;
            int j = estimate.affine() ? (k + 1) % width : k % width;
            if (j < estimate.theta().columns()) {
                double margin = DEVIATIONS * deviations.get(i, j);
                row[3 * k] = estimate.theta().get(i, j);
                row[3 * k + 1] = row[3 * k] - margin;
                row[3 * k + 2] = row[3 * k] + margin;
            }
        }
        return row;
    }

    @Override
    public List<Section> sections(int detail) {
        Trace shown = trace.thinned(detail / STEPS_TO_AN_ESTIMATE);
        if (settings.outputs() || replaced) {
            return List.of();
        }
        List<Chart> charts = new ArrayList<>();
        for (int k = 0; k < parameters && !shown.isEmpty(); k++) {
            if (affine || (k + 1) % regressors.size() != 0) {
                charts.add(chart(shown, k));
            }
        }
        String note = "x⁺ = A x + B u" + (affine ? " + c" : "")
                + ", as estimated at each update. Bands are two standard deviations to either side."
                + (parameters == MAX_PARAMETERS ? " The first " + MAX_PARAMETERS + " parameters are shown." : "");
        return List.of(new Section("Model", note, Layout.SMALL, charts, List.of()));
    }

    private Chart chart(Trace shown, int k) {
        int i = k / regressors.size();
        int j = k % regressors.size();
        List<Series> series = new ArrayList<>();
        series.add(Series.between("", Style.HELD_BAND, shown.x(), shown.low(3 * k + 1), shown.high(3 * k + 2)));
        series.add(Series.of("", Style.HELD, shown, 3 * k));
        truth.ifPresent(theta -> series.add(Series.level("true", Style.TARGET, theta.get(i, j))));
        Regressor regressor = regressors.get(j);
        String index = j == regressors.size() - 1 ? "" : "," + (regressor.column() + 1);
        return Chart.overSteps(
                regressor.matrix() + "[" + (i + 1) + index + "]",
                regressor.signal() + " → " + settings.states().get(i),
                Scale.SETTLING,
                series);
    }
}
