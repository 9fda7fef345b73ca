package dev.dualctl.internal.strategy.dual;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.strategy.PlanningContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The regret to expect of a step, averaged over models drawn from the posterior. On a plant whose optimal gain is K,
 * the regret of a run is the sum over its steps of
 *
 * <pre>(u + K x)ᵀ Ψ (u + K x),    Ψ = R + BᵀPB,</pre>
 *
 * so the average of that form is a stage cost, and its minimiser K̄ = (E Ψ)⁻¹ E ΨK is the gain that hedges best. Unlike
 * the regulator of θ̂, it does not strain to stabilise a mode that most plausible models lack.
 *
 * <p>Each model is weighted by the inverse square of the cost that the start gain would have on it, or else its own optimal
 * gain. That rules out models on which the user's gain fails, and errs towards optimism, which the data corrects.
 *
 * @param mean the average model
 * @param regret the average form
 */
record Ensemble(LinearSystem mean, Cost regret) {

    /** The mean of this many models, in opposite pairs, is as good a hedge as the posterior warrants. */
    private static final int MEMBERS = 32;

    /** At least half of the members must be found in this many draws. */
    private static final int MAX_DRAWS = 4 * MEMBERS;

    private record Member(LinearSystem system, Lqr lqr, double weight) {}

    /** Of the models that the start gain, if any, stabilises. Nothing, if too few of those drawn are left. */
    static Optional<Ensemble> of(PlanningContext now, Optional<Matrix> startGain) {
        return average(now, draw(now, startGain));
    }

    /** K̄. */
    Matrix gain() {
        return Symmetric.solve(regret.r(), regret.cross().transpose());
    }

    /** Draws come in opposite pairs, so that the average is exact to first order. */
    private static List<Member> draw(PlanningContext now, Optional<Matrix> startGain) {
        Noise random = now.random();
        List<Member> members = new ArrayList<>();
        for (int drawn = 0; drawn < MAX_DRAWS && members.size() < MEMBERS; drawn += 2) {
            Matrix error = now.plausibleError(random);
            for (int sign = -1; sign <= 1; sign += 2) {
                member(now, LinearSystem.of(now.system().theta().plus(sign, error)), startGain)
                        .ifPresent(members::add);
            }
        }
        return members;
    }

    private static Optional<Member> member(PlanningContext now, LinearSystem system, Optional<Matrix> startGain) {
        Optional<Matrix> underStart = startGain.flatMap(gain -> Lyapunov.of(system.closedLoop(gain))
                .map(loop -> loop.costToGo(now.cost().underGain(gain))));
        if (startGain.isPresent() && underStart.isEmpty()) {
            return Optional.empty();
        }
        Optional<Lqr> optimum =
                Symmetric.isPositiveDefinite(now.settings().cost().weight())
                        ? Lqr.unpolished(system, now.cost())
                        : Lqr.solve(system, now.cost());
        return optimum.map(lqr -> {
                    double own = now.lqr().averageCost(now.noise());
                    double cheapness = own / underStart.orElse(lqr.costToGo()).dot(now.noise());
                    return new Member(system, lqr, own > 0 ? cheapness * cheapness : 1);
                })
                .filter(member -> member.weight > 0 && Double.isFinite(member.weight));
    }

    private static Optional<Ensemble> average(PlanningContext now, List<Member> members) {
        if (members.size() < MEMBERS / 2) {
            return Optional.empty();
        }
        int n = now.system().states();
        int m = now.system().inputs();
        double total = members.stream().mapToDouble(Member::weight).sum();
        Matrix theta = Matrix.zeros(n, n + m);
        Matrix form = Matrix.zeros(n + m, n + m);
        for (Member member : members) {
            Matrix psi = member.lqr.inputPrice(member.system, now.cost());
            form = form.plus(
                    member.weight / total, member.lqr.departure().transpose().sandwich(psi));
            theta = theta.plus(member.weight / total, member.system.theta());
        }
        return Symmetric.isPositiveDefinite(form.block(n, n, m, m))
                ? Optional.of(new Ensemble(LinearSystem.of(theta), Cost.of(form, n)))
                : Optional.empty();
    }
}
