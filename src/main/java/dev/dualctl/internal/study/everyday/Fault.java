package dev.dualctl.internal.study.everyday;

/** What becomes of a signal on its way. A fault may remember the past, so it serves one run and sees each step once. */
interface Fault {
    Fault NONE = (t, value) -> value;

    double apply(int t, double value);

    /** The steps from {@code first} up to, but not including, {@code end}. */
    record Span(int first, int end) {
        static Span of(int first, int length) {
            return new Span(first, first + length);
        }

        boolean contains(int t) {
            return t >= first && t < end;
        }
    }

    static Fault replaced(Span span, double by) {
        return (t, value) -> span.contains(t) ? by : value;
    }

    static Fault shifted(Span span, double by) {
        return (t, value) -> span.contains(t) ? value + by : value;
    }

    static Fault frozen(Span span) {
        return withMemory(0, (t, value, last) -> span.contains(t) ? last : value);
    }

    static Fault renewedEvery(int steps) {
        return withMemory(0, (t, value, last) -> t % steps == 0 ? value : last);
    }

    /** Static friction of {@code band}, and sliding friction of half that. */
    static Fault sticky(double start, double band) {
        return withMemory(
                start,
                (t, value, stem) ->
                        Math.abs(value - stem) > band ? value - Math.copySign(band / 2, value - stem) : stem);
    }

    static Fault rateLimited(double start, double rate) {
        return withMemory(start, (t, value, last) -> Math.max(last - rate, Math.min(last + rate, value)));
    }

    /** A fault whose result also depends on its last one. */
    interface Recursion {
        double next(int t, double value, double last);
    }

    private static Fault withMemory(double start, Recursion recursion) {
        return new Fault() {
            private double last = start;

            @Override
            public double apply(int t, double value) {
                last = recursion.next(t, value, last);
                return last;
            }
        };
    }
}
