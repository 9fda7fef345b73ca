package dev.dualctl.internal.link.modbus;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Neighbouring registers that one request reads or writes. A block has no holes, since a device may refuse, or act on,
 * an address that was not asked for.
 *
 * @param signals indices into {@code all}
 */
record RegisterBlock(List<Register> all, List<Integer> signals) {
    /** The most words that one request can write; it could read two more. */
    private static final int MAX_WORDS = 123;

    static List<RegisterBlock> covering(List<Register> all) {
        return covering(all, signal -> true);
    }

    static List<RegisterBlock> covering(List<Register> all, IntPredicate chosen) {
        List<Integer> sorted = IntStream.range(0, all.size())
                .filter(chosen)
                .boxed()
                .sorted(Comparator.comparing(
                        all::get, Comparator.comparing(Register::table).thenComparingInt(Register::address)))
                .toList();
        List<RegisterBlock> blocks = new ArrayList<>();
        int start = 0;
        for (int end = 1; end <= sorted.size(); end++) {
            RegisterBlock block = new RegisterBlock(all, sorted.subList(start, end));
            if (end == sorted.size() || !block.canTake(all.get(sorted.get(end)))) {
                blocks.add(block);
                start = end;
            }
        }
        return blocks;
    }

    Register.Table table() {
        return all.get(signals.get(0)).table();
    }

    int address() {
        return all.get(signals.get(0)).address();
    }

    int words() {
        return all.get(signals.get(signals.size() - 1)).end() - address();
    }

    /** Sets this block's signals among {@code values}. */
    void decode(byte[] block, double[] values) {
        signals.forEach(i -> values[i] = all.get(i).read(block, address()));
    }

    byte[] encode(double[] values) {
        byte[] block = new byte[2 * words()];
        signals.forEach(i -> all.get(i).write(values[i], block, address()));
        return block;
    }

    private boolean canTake(Register next) {
        return next.table() == table() && next.address() == address() + words() && next.end() - address() <= MAX_WORDS;
    }

    /** Such as {@code holding registers 10 to 13}. */
    @Override
    public String toString() {
        return table().item + (words() == 1 ? " " + address() : "s " + address() + " to " + (address() + words() - 1));
    }
}
