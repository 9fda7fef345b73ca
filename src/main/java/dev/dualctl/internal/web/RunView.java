package dev.dualctl.internal.web;

import dev.dualctl.internal.analysis.KnownPlant;
import dev.dualctl.internal.analysis.LoggedRegret;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.log.SettingsParser;
import dev.dualctl.internal.record.CompleteLog;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Row;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Page.Subject;
import dev.dualctl.internal.web.Page.Table;
import dev.dualctl.internal.web.Page.Tone;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A run as a page, from a log or as it happens. Its memory does not grow with the run. */
public final class RunView implements Consumer<Entry> {
    private static final int MAX_LINES = 200;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss 'UTC'").withZone(ZoneOffset.UTC);

    private final String name;
    private final Entry.Header header;
    private final SettingsParser parser;
    private final Panel[] panels;
    private final PlantPanel plant;

    /** Only a live run has a future. */
    private final List<Panel> ahead;

    private Optional<Entry.Changed> lastChange = Optional.empty();
    private long firstStep;
    private long firstNanos;
    private long steps;
    private long nanos;
    private double cost;
    private Optional<Fact> ending = Optional.empty();

    private RunView(
            String name,
            Entry.Header header,
            Settings settings,
            SettingsParser parser,
            Panel regret,
            Optional<KnownPlant> plant,
            List<Panel> ahead) {
        this.ahead = ahead;
        this.name = name;
        this.parser = parser;
        this.plant = new PlantPanel(settings);
        this.header = header;
        List<Panel> all = new ArrayList<>(List.of(
                new SignalsPanel(settings),
                regret,
                new EventsPanel(),
                new LearningPanel(settings),
                new ModelPanel(
                        settings,
                        plant.flatMap(known -> known instanceof KnownPlant.OfStates states
                                ? Optional.of(states.model())
                                : Optional.empty())),
                this.plant,
                new MarginsPanel(settings),
                new UpdatesPanel(settings),
                new LatencyPanel()));
        all.addAll(1, ahead);
        panels = all.toArray(Panel[]::new);
    }

    /** An empty view of a run that is still going on. */
    public static RunView live(String name, Entry.Header header, SettingsParser parser) {
        Settings settings = parser.parse(header.configuration());
        return new RunView(
                name,
                header,
                settings,
                parser,
                new CostPanel(settings),
                Optional.empty(),
                List.of(new ProjectionPanel(settings)));
    }

    /** Reads a log to its end. Without the true plant, the run's final estimate stands in for it. */
    public static RunView read(
            String name, LogRange log, LogReader reader, SettingsParser parser, Optional<KnownPlant> plant) {
        Settings settings = parser.parse(reader.header().configuration());
        Panel regret = plant.<Panel>map(known -> new RegretPanel(settings, known, false))
                .orElseGet(() -> estimatedRegret(log, settings, parser));
        RunView view = new RunView(name, reader.header(), settings, parser, regret, plant, List.of());
        new CompleteLog(log, reader, settings, parser).forEach(view);
        if (reader.damage().isPresent()) {
            view.ending =
                    Optional.of(new Fact("Ended by", "damage", reader.damage().get(), Tone.BAD));
        } else if (reader.goesOn()) {
            view.ending = Optional.of(Fact.of("Ended by", "the range", "the run goes on"));
        } else if (!reader.ended()) {
            view.ending = Optional.of(new Fact("Ended by", "nothing", "killed, or still going on", Tone.WARNING));
        } else if (reader.lostSteps() > 0) {
            String lost = Labels.count(reader.lostSteps(), "step") + " missing";
            view.ending = view.ending.map(end -> new Fact(end.label(), end.value(), lost, Tone.BAD));
        }
        return view;
    }

    private static Panel estimatedRegret(LogRange log, Settings settings, SettingsParser parser) {
        try {
            return new RegretPanel(settings, LoggedRegret.finalModel(log, settings, parser), true);
        } catch (BadInputException | ArithmeticException noModel) {
            return new CostPanel(settings);
        }
    }

    /** Shows the model that a resumed run goes on with. */
    public void resumeWith(Entry.Designed standing) {
        plant.accept(standing);
        ahead.forEach(panel -> panel.accept(standing));
    }

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Step step && step.usable()) {
            if (steps == 0) {
                firstStep = step.action.step;
                firstNanos = firstStep == 0 ? 0 : step.nanos;
            }
            steps = step.action.step + 1 - firstStep;
            nanos = step.nanos - firstNanos;
            cost += step.action.cost;
        } else if (entry instanceof Entry.End end) {
            steps = end.steps() - firstStep;
            cost = firstStep == 0 ? end.cost() : cost;
            ending = Optional.of(Fact.of("Ended by", end.reason(), ""));
        } else if (entry instanceof Entry.Changed changed) {
            lastChange = Optional.of(changed);
            Settings next = parser.parse(changed.configuration());
            for (Panel panel : panels) {
                panel.change(next, changed.step());
            }
        } else if (entry instanceof Entry.Noticed) {
            // A resumed run begins with a notice, which observers hear too.
            ending = Optional.empty();
        }
        for (Panel panel : panels) {
            panel.accept(entry);
        }
    }

    Page page(int detail) {
        List<Fact> facts = new ArrayList<>();
        facts.add(Fact.of(
                "Steps",
                Labels.count(steps),
                "in " + Labels.duration((double) nanos)
                        + (firstStep == 0 ? "" : ", from step " + Labels.count(firstStep))));
        facts.add(Fact.of("Cost", Labels.figure(cost), Labels.figure(cost / Math.max(1, steps)) + " a step"));
        List<Section> sections = new ArrayList<>();
        for (Panel panel : panels) {
            facts.addAll(panel.facts());
            sections.addAll(panel.sections(detail));
        }
        ending.ifPresent(facts::add);
        sections.add(configuration());
        String subtitle = "Started %s, with seed %d, by dualctl %s"
                .formatted(TIME.format(header.started()), header.seed(), header.build());
        return new Page(name, subtitle, List.of(new Subject(name, facts)), sections);
    }

    private Section configuration() {
        List<Row> lines = lastChange
                .map(Entry.Changed::configuration)
                .orElse(header.configuration())
                .lines()
                .limit(MAX_LINES)
                .map(line -> new Row(Tone.PLAIN, List.of(Labels.shortened(line))))
                .toList();
        String title = lines.size() == MAX_LINES ? "Its first " + MAX_LINES + " lines" : "As it was resolved";
        return new Section(
                "Configuration",
                lastChange
                        .map(changed -> "The settings have changed, and these hold at step "
                                + Labels.count(changed.step()) + " and after.")
                        .orElse(""),
                Layout.FULL,
                List.of(),
                List.of(new Table(title, false, List.of(), lines)));
    }
}
