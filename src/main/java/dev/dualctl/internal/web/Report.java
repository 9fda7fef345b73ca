package dev.dualctl.internal.web;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.table.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;

/** One self-contained HTML file, of runs, of studies or of designs. */
public final class Report {
    /** There are this many colours. */
    public static final int MAX_SUBJECTS = 8;

    /** With the scripts, this stays under 5 MB. */
    private static final int MAX_DATA_BYTES = 4_500_000;

    private final IntFunction<Page> view;

    private Report(IntFunction<Page> view) {
        this.view = view;
    }

    public static Report ofRuns(List<RunView> runs) {
        return new Report(detail -> Page.overlay(
                runs.size() + " runs",
                runs.stream().map(run -> run.page(detail)).toList()));
    }

    public static Report of(ContestView contest) {
        return new Report(contest::page);
    }

    /** From files that hold what {@code study --json} or {@code design --json} printed. */
    public static Report ofResults(List<Result> results) {
        if (results.stream().allMatch(Result::isStudy)) {
            return new Report(detail -> StudyView.page(results));
        }
        if (results.stream().anyMatch(Result::isStudy)) {
            throw new BadInputException("a study and a design cannot share a report");
        }
        return new Report(detail -> Page.overlay(
                results.size() + " designs",
                results.stream().map(design -> DesignView.page(design, detail)).toList()));
    }

    /** Replaces an earlier report, but no other file. */
    public void write(Path file) {
        TextFile.replace(file, Html.HEADING, Html.around(PageJson.fitted(view, PageJson.FULL_DETAIL, MAX_DATA_BYTES)));
    }
}
