package dev.dualctl.internal.record;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.SerializerFactory.FieldSerializerFactory;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.FieldSerializer.FieldSerializerConfig;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import org.objenesis.strategy.StdInstantiatorStrategy;

/**
 * A whole controller as bytes, and back. Kryo copies every field of every part, so none can be forgotten. The image ends with
 * the {@link ClassLayout} of each class in it, and a release in which one of them differs does not use it.
 */
public final class ControllerImage {
    /** Kryo has lower numbers for the primitive types. */
    private static final int FIRST_CLASS_ID = 32;

    private final List<ClassLayout> layouts = new ArrayList<>();
    private final Kryo kryo;
    private final Output out = new Output(1 << 12, -1);

    /** For controllers with these settings and this listener, neither of which is part of an image. */
    public ControllerImage(Settings settings, ControlListener listener) {
        kryo = new Kryo() {
            @Override
            @SuppressWarnings("rawtypes") // Kryo's signature
            public Registration getRegistration(Class type) {
                return registration(type);
            }
        };
        FieldSerializerConfig fields = new FieldSerializerConfig();
        fields.setIgnoreSyntheticFields(false);
        kryo.setDefaultSerializer(new FieldSerializerFactory(fields));
        kryo.setInstantiatorStrategy(new StdInstantiatorStrategy());
        kryo.setReferences(true);
        kryo.register(Settings.class, new Given<>(settings));
        kryo.register(ControlListener.class, new Given<>(listener));
    }

    /** The controller that an image holds, or nothing if it was made by a release whose controller has other parts. */
    public static Optional<Controller> restore(
            Entry.Checkpoint checkpoint, Settings settings, ControlListener listener) {
        try {
            return new ControllerImage(settings, listener)
                    .read(checkpoint.image().get());
        } catch (RuntimeException unusable) {
            return Optional.empty();
        }
    }

    /** Copies a controller that is between two steps. */
    public byte[] of(Controller controller) {
        out.reset();
        kryo.writeObject(out, controller);
        int end = out.position();
        out.writeInt(layouts.size());
        for (ClassLayout layout : layouts) {
            out.writeString(layout.name());
            out.writeString(layout.members());
        }
        out.writeInt(end);
        return out.toBytes();
    }

    private Optional<Controller> read(byte[] image) {
        Input in = new Input(image);
        in.setPosition(image.length - Integer.BYTES);
        in.setPosition(in.readInt());
        for (int count = in.readInt(); count > 0; count--) {
            Optional<Class<?>> type = new ClassLayout(in.readString(), in.readString()).inThisRelease();
            if (type.isEmpty()) {
                return Optional.empty();
            }
            register(type.get());
        }
        in.setPosition(0);
        return Optional.of(kryo.readObject(in, Controller.class));
    }

    private Registration registration(Class<?> given) {
        Class<?> type = storedAs(given);
        Registration known = kryo.getClassResolver().getRegistration(type);
        return known != null ? known : register(type);
    }

    /** The JDK has many private kinds of list, which may change, so any list comes back as an {@code ArrayList}. */
    private static Class<?> storedAs(Class<?> type) {
        if (ControlListener.class.isAssignableFrom(type)) {
            return ControlListener.class;
        }
        if (List.class.isAssignableFrom(type)) {
            return ArrayList.class;
        }
        if (type == EnumMap.class) {
            return HashMap.class;
        }
        // A constant with a body is a class of its own.
        return Enum.class.isAssignableFrom(type) && !type.isEnum() ? type.getSuperclass() : type;
    }

    /** A class's number is its place among the layouts. */
    private Registration register(Class<?> type) {
        layouts.add(ClassLayout.of(type));
        return kryo.register(type, FIRST_CLASS_ID + layouts.size());
    }

    /** Writes nothing, and reads the object that it was given. */
    private static final class Given<T> extends Serializer<T> {
        private final T given;

        Given(T given) {
            this.given = given;
        }

        @Override
        public void write(Kryo kryo, Output output, T object) {}

        @Override
        public T read(Kryo kryo, Input input, Class<? extends T> type) {
            return given;
        }
    }
}
