package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/** Says when an estimate is out of date: the rows since hold more information than it does, or have surprised it. */
final class Novelty implements Stateful {
    /** The bound on Σ zᵀΛ⁻¹z since the estimate. */
    private static final double MAX_LEVERAGE = 3;

    /** The bound on a CUSUM of the residuals. While they stay large, it grows with what earlier estimates have met. */
    private static final double MAX_SURPRISE = 20;

    /** That is remembered for about this many rows. */
    private static final double MEMORY = 16;

    private double leverage;
    private double surprise;
    private double earlierSurprise;
    private long calmRows;

    void observe(Residuals residuals) {
        leverage += residuals.largestLeverage();
        surprise = Math.max(0, surprise + residuals.largestNormalised() - Episode.SLACK);
        earlierSurprise *= 1 - 1 / MEMORY;
        calmRows = leverage > MAX_LEVERAGE || surprise > Math.max(MAX_SURPRISE, earlierSurprise / 2) ? 0 : calmRows + 1;
    }

    /** A new estimate is in use. */
    void renew() {
        earlierSurprise += surprise;
        leverage = 0;
        surprise = 0;
    }

    /** For how many rows no estimate has been out of date. */
    long calmRows() {
        return calmRows;
    }

    @Override
    public void declare(Archive archive) {
        leverage = archive.number("leverage", leverage);
        surprise = archive.number("surprise", surprise);
        earlierSurprise = archive.number("earlierSurprise", earlierSurprise);
        calmRows = archive.count("calmRows", calmRows);
    }
}
