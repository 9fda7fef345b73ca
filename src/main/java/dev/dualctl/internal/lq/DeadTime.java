package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;
import java.util.List;
import java.util.stream.IntStream;

/** Dead times as states that pass an input along. */
public final class DeadTime {
    private DeadTime() {}

    /**
     * A system whose column j of B is driven by the input {@code sources[j]}, {@code delays[j]} steps late. The new states
     * follow the old ones, with one line for each input.
     */
    public static LinearSystem of(LinearSystem system, int inputs, List<Integer> sources, List<Integer> delays) {
        int n = system.states();
        int[] lines = new int[inputs + 1];
        lines[0] = n;
        for (int input = 0; input < inputs; input++) {
            int longest = 0;
            for (int j = 0; j < sources.size(); j++) {
                longest = Math.max(longest, sources.get(j) == input ? delays.get(j) : 0);
            }
            lines[input + 1] = lines[input] + longest;
        }
        int size = lines[inputs];
        double[][] theta = system.a().padded(size, size + inputs).toRows();
        for (int input = 0; input < inputs; input++) {
            for (int i = lines[input]; i < lines[input + 1]; i++) {
                theta[i][i == lines[input] ? size + input : i - 1] = 1;
            }
        }
        for (int j = 0; j < sources.size(); j++) {
            int column = delays.get(j) == 0 ? size + sources.get(j) : lines[sources.get(j)] + delays.get(j) - 1;
            for (int i = 0; i < n; i++) {
                theta[i][column] += system.b().get(i, j);
            }
        }
        return LinearSystem.of(Matrix.of(theta));
    }

    /** A system with a dead time for each input. */
    public static LinearSystem of(LinearSystem system, List<Integer> delays) {
        return of(
                system, delays.size(), IntStream.range(0, delays.size()).boxed().toList(), delays);
    }
}
