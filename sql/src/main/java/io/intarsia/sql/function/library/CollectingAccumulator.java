package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import io.intarsia.sql.function.Accumulator;
import io.intarsia.sql.function.EvaluationEnvironment;
import io.intarsia.sql.type.Json;
import io.intarsia.sql.type.SqlType;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The accumulator of the aggregates that build one value from all their rows, and how each of them finishes. */
final class CollectingAccumulator implements Accumulator {
    /** Makes the result from at least one row. */
    interface Finish {
        @Nullable
        Object of(CollectingAccumulator rows, ZoneId zone);
    }

    private final FunctionSignature types;
    private final Finish finish;

    /** The arguments of all rows, one after the other. */
    private final List<@Nullable Object> values = new ArrayList<>();

    CollectingAccumulator(FunctionSignature types, Finish finish) {
        this.types = types;
        this.finish = finish;
    }

    @Override
    public void add(@Nullable Object[] arguments) {
        Collections.addAll(values, arguments);
    }

    @Override
    public @Nullable Object result(EvaluationEnvironment environment) {
        return values.isEmpty() ? null : finish.of(this, environment.clock().getZone());
    }

    static @Nullable Object joined(CollectingAccumulator rows, ZoneId zone) {
        StringBuilder text = null;
        for (int index = 0; index < rows.values.size(); index += 2) {
            Object value = rows.values.get(index);
            if (value != null) {
                text = text == null ? new StringBuilder() : text.append(characters(rows.values.get(index + 1)));
                text.append(characters(value));
            }
        }
        return text == null
                ? null
                : rows.types.result().isText() ? text.toString() : ByteFunctions.bytes(text.toString());
    }

    private static String characters(@Nullable Object value) {
        return value instanceof byte[] bytes ? ByteFunctions.text(bytes) : Objects.toString(value, "");
    }

    static Object array(CollectingAccumulator rows, ZoneId zone) {
        return new ArrayList<>(rows.values);
    }

    static Object stacked(CollectingAccumulator rows, ZoneId zone) {
        if (rows.values.contains(null)) {
            throw SqlState.NULL_VALUE_NOT_ALLOWED.error("cannot accumulate null arrays");
        }
        if (rows.values.contains(List.of())) {
            throw SqlState.ARRAY_SUBSCRIPT_ERROR.error("cannot accumulate empty arrays");
        }
        return ArrayFunctions.stack(new ArrayList<>(rows.values));
    }

    /** {@code json_agg} starts a new line for each array that is not its first element. */
    static Object jsonArray(CollectingAccumulator rows, ZoneId zone) {
        SqlType type = rows.types.parameter(0);
        List<String> elements = new ArrayList<>();
        for (Object value : rows.values) {
            elements.add(
                    (value instanceof List && !elements.isEmpty() ? "\n " : "") + JsonValues.of(value, type, zone));
        }
        return JsonValues.as(rows.types.result(), Json.array(elements));
    }

    static Object jsonObject(CollectingAccumulator rows, ZoneId zone) {
        FunctionSignature types = rows.types;
        StringJoiner members = new StringJoiner(", ", "{ ", " }");
        for (int index = 0; index < rows.values.size(); index += 2) {
            members.add(JsonValues.key(rows.values.get(index), types.parameter(0), types.result(), zone) + " : "
                    + JsonValues.of(rows.values.get(index + 1), types.parameter(1), zone));
        }
        return JsonValues.as(types.result(), members.toString());
    }
}
