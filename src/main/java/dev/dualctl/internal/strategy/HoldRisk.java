package dev.dualctl.internal.strategy;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.HeldInput;
import dev.dualctl.internal.lq.Lyapunov;
import java.util.Optional;

/**
 * How likely it is that the plant holds an input because the replies after it are late.
 *
 * <p>The bursts seen so far understate that, since the longest is still to come. After N timely replies, the next has a
 * chance of about 1/N to be followed by a record (Good–Turing). So a design is also charged for a longer burst at that
 * chance, as far as the protection is cheap.
 *
 * @param shares for j = 1, 2, …, the share of timely replies that the plant held for j more steps or longer
 * @param timelyReplies N
 */
public record HoldRisk(Matrix shares, double timelyReplies) {
    /** A record is taken to be this many steps longer than the longest burst so far. */
    private static final int RECORD_MARGIN = 8;

    /** Protection against it may raise the cost of timely steps by this factor. An unstable plant cannot buy much. */
    private static final double MAX_PREMIUM = 1.2;

    /** The record's chance is divided by this until the protection is that cheap. */
    private static final double CUT = 3;

    /** After this many cuts the chance is too small to change the gain. */
    private static final int MAX_CUTS = 8;

    /** The same problem, with held inputs in its cost. */
    public PlanningContext priced(PlanningContext now) {
        PlanningContext seen = priced(now, shares).orElse(now);
        double affordable = MAX_PREMIUM * timelyCost(seen, now);
        int record = shares.rows() + RECORD_MARGIN;
        double chance = 1 / Math.max(1, timelyReplies);
        for (int cuts = 0; cuts <= MAX_CUTS; cuts++, chance /= CUT) {
            double added = chance;
            Optional<PlanningContext> insured =
                    priced(now, shares.padded(record, 1).plus(Matrix.of(record, 1, (j, column) -> added)));
            if (insured.isPresent() && timelyCost(insured.get(), now) <= affordable) {
                return insured.get();
            }
        }
        return seen;
    }

    private static Optional<PlanningContext> priced(PlanningContext now, Matrix heldShares) {
        return HeldInput.cost(now.system(), now.cost(), now.lqr(), heldShares)
                .flatMap(cost -> now.with(now.system(), cost));
    }

    /** The mean cost of a step under the regulator of {@code priced}, when no reply is late. */
    private static double timelyCost(PlanningContext priced, PlanningContext now) {
        Matrix gain = priced.lqr().gain();
        return Lyapunov.of(now.system().closedLoop(gain))
                .map(loop -> loop.costToGo(now.cost().underGain(gain)).dot(now.noise()))
                .orElse(Double.POSITIVE_INFINITY);
    }
}
