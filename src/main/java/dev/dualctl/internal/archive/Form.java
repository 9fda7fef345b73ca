package dev.dualctl.internal.archive;

import java.util.function.BiConsumer;
import java.util.function.Function;

/** How a value that cannot change is saved, and made again. */
public record Form<T>(BiConsumer<Archive, T> save, Function<Archive, T> restore) {
    /** For a part that is there only at times. {@code make} may read what its constructor needs. */
    public static <T extends Stateful> Form<T> ofPart(Function<Archive, T> make) {
        return new Form<>((archive, part) -> part.declare(archive), archive -> {
            T part = make.apply(archive);
            part.declare(archive);
            return part;
        });
    }
}
