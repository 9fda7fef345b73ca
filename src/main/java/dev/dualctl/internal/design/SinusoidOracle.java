package dev.dualctl.internal.design;

import dev.dualctl.internal.design.SpectrumDesign.Band;
import dev.dualctl.internal.design.SpectrumDesign.Sinusoid;
import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The oracle of a {@link SpectrumDesign}. At each frequency, the amplitude that saves most for its share of the budget is an eigenvector. */
final class SinusoidOracle implements Oracle<Sinusoid> {
    /** The best sinusoids of this many frequencies are offered at once. */
    private static final int OFFERS = 3;

    /** A sinusoid that takes 1 of the budget, and what it saves on a tangent. */
    private record Offer(Sinusoid sinusoid, double saving) {}

    private final SpectrumDesign design;

    private final List<Matrix> scalings;

    SinusoidOracle(SpectrumDesign design) {
        this.design = design;
        scalings = design.bands().stream().map(band -> band.scaling()).toList();
    }

    @Override
    public Answer<Sinusoid> minimise(ActiveSet<Sinusoid> iterate, double goal) {
        Tangent tangent = iterate.tangent();
        List<Offer> offers = offers(rewards(tangent));
        // No optimum spends more than the present objective is worth.
        double budget =
                design.price() > 0 ? Math.min(design.budget(), iterate.value() / design.price()) : design.budget();
        double loss = iterate.value() - iterate.point().cost;
        double gain = budget * Math.max(0, offers.get(0).saving - design.price());
        double bound = loss + tangent.reward(iterate.point()) - gain;
        boolean isLast = iterate.value() - bound <= goal;
        List<Atom<Sinusoid>> atoms = offers.stream()
                .limit(isLast ? 0 : OFFERS)
                .map(offer -> atomOf(offer.sinusoid.times(Math.sqrt(budget))))
                .toList();
        return new Answer<>(atoms, bound);
    }

    Atom<Sinusoid> atomOf(Sinusoid sinusoid) {
        ComplexMatrix v = ComplexMatrix.ofHalves(sinusoid.amplitude());
        Band band = design.bands().get(sinusoid.band());
        Matrix[] factors = design.terms().stream()
                .map(term -> band.responses().get(term.regression()).stream()
                        .map(gamma -> gamma.times(v))
                        .map(excited -> excited.real().beside(excited.imaginary()))
                        .reduce(Matrix::beside)
                        .orElseThrow())
                .toArray(Matrix[]::new);
        double spent = design.spent(sinusoid);
        return new Atom<>(sinusoid, Point.ofFactors(factors, design.price() * spent, spent));
    }

    /** For each regression, the sum of its terms' rewards. */
    private Matrix[] rewards(Tangent tangent) {
        List<List<ComplexMatrix>> first = design.bands().get(0).responses();
        Matrix[] sums = new Matrix[first.size()];
        Arrays.setAll(
                sums,
                r -> Matrix.zeros(
                        first.get(r).get(0).rows(), first.get(r).get(0).rows()));
        for (int j = 0; j < design.terms().size(); j++) {
            int r = design.terms().get(j).regression();
            sums[r] = sums[r].plus(Matrix.copyOf(sums[r].rows(), sums[r].rows(), tangent.reward(j), 0));
        }
        return sums;
    }

    /** The best comes first. Each eigenvalue is there twice, so half the trace bounds the largest. */
    private List<Offer> offers(Matrix[] rewards) {
        List<Matrix> savings = IntStream.range(0, scalings.size())
                .mapToObj(band -> saving(band, rewards))
                .toList();
        List<Offer> offers = new ArrayList<>();
        IntStream.range(0, savings.size())
                .boxed()
                .sorted(Comparator.comparingDouble(band -> -savings.get(band).trace()))
                .forEachOrdered(band -> {
                    Matrix saving = savings.get(band);
                    if (offers.size() < OFFERS || saving.trace() / 2 > offers.get(0).saving) {
                        Symmetric.Eigen eigen = Symmetric.eigen(saving);
                        Matrix amplitude =
                                scalings.get(band).times(eigen.vectors().block(0, 0, saving.rows(), 1));
                        offers.add(new Offer(new Sinusoid(band, amplitude), eigen.largest()));
                        offers.sort(Comparator.comparingDouble(offer -> -offer.saving));
                    }
                });
        return offers;
    }

    /** Σ Γᴴ reward Γ, on amplitudes that take 1 of the budget. */
    private Matrix saving(int band, Matrix[] rewards) {
        int size = scalings.get(band).rows();
        Matrix sum = Matrix.zeros(size, size);
        for (int r = 0; r < rewards.length; r++) {
            for (ComplexMatrix gamma : design.bands().get(band).responses().get(r)) {
                ComplexMatrix weighted =
                        new ComplexMatrix(rewards[r].times(gamma.real()), rewards[r].times(gamma.imaginary()));
                sum = sum.plus(gamma.adjoint().times(weighted).embedded());
            }
        }
        return scalings.get(band).transpose().sandwich(sum);
    }
}
