package io.intarsia.sql.function.library;

import io.intarsia.sql.function.FunctionImplementation;
import io.intarsia.sql.type.DateTimes;
import java.time.ZoneId;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** {@code to_char} and its inverses. */
final class FormattingFunctions {
    private FormattingFunctions() {}

    static void define(ScalarOverloads scalars) {
        switch (scalars.name()) {
            case "to_char" -> {
                Stream.of("timestamp", "timestamptz", "interval")
                        .forEach(type -> defineMomentToText(scalars.with(FunctionTrait.ZONED), type));
                // A site would take the point and the group separator from its own locale.
                Stream.of("int4", "int8", "numeric", "float4", "float8")
                        .forEach(type -> defineNumberToText(scalars.with(FunctionTrait.DRIVER_ONLY), type));
            }
            case "to_number" ->
                scalars.with(FunctionTrait.DRIVER_ONLY).perCall("text text -> numeric", (types, collation) -> {
                    Function<String, NumberTemplate> templates = new LastPatternCache<>(NumberTemplate::new);
                    return (FunctionImplementation.Binary<String, String>)
                            (text, template) -> templates.apply(template).read(text);
                });
            case "to_date" -> defineReading(scalars, "date", (reader, zone) -> reader.date());
            case "to_timestamp" ->
                defineReading(scalars.with(FunctionTrait.STABLE), "timestamptz", DateTimeTemplateReader::instant);
            default -> {}
        }
    }

    private static void defineMomentToText(ScalarOverloads scalars, String type) {
        scalars.perCall(type + " text -> text", (types, collation) -> {
            Function<String, List<TemplateField>> templates = new LastPatternCache<>(TemplateField::parse);
            return (arguments, environment) -> arguments[1].equals("") || DateTimes.infinity(arguments[0]) != 0
                    ? null
                    : DateTimeTemplateWriter.of(
                                    arguments[0], environment.clock().getZone())
                            .write(templates.apply((String) arguments[1]));
        });
    }

    private static void defineNumberToText(ScalarOverloads scalars, String type) {
        scalars.perCall(type + " text -> text", (types, collation) -> {
            Function<String, NumberTemplate> templates = new LastPatternCache<>(NumberTemplate::new);
            return (FunctionImplementation.Binary<Number, String>)
                    (number, template) -> templates.apply(template).format(number);
        });
    }

    private static void defineReading(
            ScalarOverloads scalars, String result, BiFunction<DateTimeTemplateReader, ZoneId, Object> finish) {
        scalars.perCall("text text -> " + result, (types, collation) -> {
            Function<String, List<TemplateField>> templates = new LastPatternCache<>(TemplateField::parse);
            return (arguments, environment) -> finish.apply(
                    new DateTimeTemplateReader((String) arguments[0], templates.apply((String) arguments[1])),
                    environment.clock().getZone());
        });
    }
}
