package dev.dualctl.internal.config;

import dev.dualctl.internal.sim.Lateness;
import dev.dualctl.internal.study.Protocol;
import dev.dualctl.internal.study.RigSubject;
import dev.dualctl.internal.study.Study;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the parts of a study that are about plants with outputs. */
final class RigStudyKeys {
    /** A run keeps the cost of each step. */
    private static final long MAX_STEPS = 10_000_000;

    private RigStudyKeys() {}

    /**
     * Reads {@code {family, with, name}}. The family's file has the keys that its plants share, and under {@code members} each
     * plant's own. The keys of {@code with} replace both. A file with no members is one plant.
     */
    static List<Study.Subject> family(Value value) {
        Section entry = value.section("family", "with", "name");
        Value file = entry.get("family").orFile();
        Map<String, Value> shared = new LinkedHashMap<>(file.entries());
        Value members = shared.remove("members");
        if (members == null) {
            entry.find("with").ifPresent(with -> shared.putAll(with.entries()));
            return List.of(subject(entry.get("name").text(), file, shared));
        }
        String prefix = entry.find("name").map(name -> name.text() + " ").orElse("");
        List<Study.Subject> subjects = new ArrayList<>();
        members.entries().forEach((name, member) -> {
            Map<String, Value> keys = new LinkedHashMap<>(shared);
            keys.putAll(member.entries());
            entry.find("with").ifPresent(with -> keys.putAll(with.entries()));
            subjects.add(subject(prefix + name, member, keys));
        });
        return subjects;
    }

    static Study.Subject subject(String name, Value whole, Map<String, Value> keys) {
        RigFile file = RigFile.of(whole, keys);
        if (file.settings().isEmpty()) {
            throw whole.refuse("a study needs the plant's cost, such as cost: {Q: 1, R: 1}");
        }
        return file.subject(name);
    }

    /** Checks that the plants and the strategies suit each other. A run lasts as long as its scenario, or {@code steps}. */
    static Protocol protocol(
            Section file, List<Study.Subject> subjects, List<Study.Contender> contenders, Lateness lateness) {
        for (String key : List.of("start", "prior", "noise", "x0Variance", "unitSpread")) {
            if (file.has(key)) {
                throw file.get(key).refuse("is for plants whose state is measured");
            }
        }
        long steps = 0;
        for (Study.Subject subject : subjects) {
            if (!(subject instanceof RigSubject rig)) {
                throw file.get("plants").refuse("expected all to have outputs, or none: their results do not compare");
            }
            contenders.forEach(contender -> check(contender, rig, file.get("strategies")));
            steps = Math.max(
                    steps,
                    file.find("steps")
                            .map(value -> value.integer(1, MAX_STEPS))
                            .orElseGet(() -> rig.rig()
                                    .schedule()
                                    .steps()
                                    .orElseThrow(() -> file.refuse("the key steps is required, since " + rig.name()
                                            + " has no scenario.steps"))));
        }
        return new Protocol(Math.min(steps, MAX_STEPS), Optional.empty(), Optional.empty(), false, 0, 1, lateness);
    }

    private static void check(Study.Contender contender, RigSubject rig, Value strategies) {
        if (contender.reference().equals(Optional.of(Study.Reference.PID))
                && rig.pid().isEmpty()) {
            throw strategies.refuse("pid needs gains in each plant's file, and " + rig.name() + " has none");
        }
        if (contender.reference().isEmpty()
                && !contender.strategyForSize().apply(rig.signals(0)).suitsOutputs()) {
            throw strategies.refuse(contender.name()
                    + " needs the whole state; with outputs, expected dual, certainty-equivalence, naive, lqg or pid");
        }
    }
}
