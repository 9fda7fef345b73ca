package dev.dualctl.internal.web;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Pages as JSON: ASCII that is safe inside a script element, with no more digits than a plot can show. */
final class PageJson {
    /** The most rows that a curve is given. */
    static final int FULL_DETAIL = 8192;

    private static final int MIN_DETAIL = 64;

    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .addModule(new SimpleModule().addSerializer(double[].class, new Rounded()))
            .build();

    private PageJson() {}

    /** Halves the detail that the view is asked for, until its page fits. */
    static String fitted(IntFunction<?> view, int detail, int maxBytes) {
        String json = of(view.apply(detail));
        return json.length() <= maxBytes || detail <= MIN_DETAIL ? json : fitted(view, detail / 2, maxBytes);
    }

    static String of(Object value) {
        try {
            return MAPPER.writeValueAsString(value).replace("<", "\\u003c");
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whole numbers stay exact. */
    private static final class Rounded extends JsonSerializer<double[]> {
        private static final double MAX_EXACT = 0x1p53;

        @Override
        public void serialize(double[] values, JsonGenerator out, SerializerProvider unused) throws IOException {
            int digits = digits(values);
            out.writeStartArray();
            for (double value : values) {
                if (value == Math.rint(value) && Math.abs(value) < MAX_EXACT) {
                    out.writeNumber((long) value);
                } else {
                    double scale = Math.pow(10, digits - Math.ceil(Math.log10(Math.abs(value))));
                    double rounded = Math.rint(value * scale) / scale;
                    out.writeNumber(Double.isFinite(rounded) ? rounded : value);
                }
            }
            out.writeEndArray();
        }

        /** Five, and more for a signal that moves little about a large value, such as a pressure in pascals. */
        private static int digits(double[] values) {
            double[] sorted = values.clone();
            Arrays.sort(sorted);
            int n = sorted.length;
            double spread = n == 0 ? 0 : sorted[3 * n / 4] - sorted[n / 4];
            if (!(spread > 0)) {
                return 12;
            }
            return (int) Math.min(15, Math.max(5, 4 + Math.log10(Math.abs(sorted[n / 2]) / spread)));
        }
    }
}
