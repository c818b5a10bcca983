package io.intarsia.sql.function.library;

import io.intarsia.sql.function.Routine;
import io.intarsia.sql.type.Moments;
import java.time.ZoneId;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** {@code to_char} and its inverses. */
final class FormattingFunctions {
    private FormattingFunctions() {}

    static void define(Scalars scalars) {
        switch (scalars.name()) {
            case "to_char" -> {
                Stream.of("timestamp", "timestamptz", "interval")
                        .forEach(type -> defineMomentToText(scalars.with(Trait.ZONED), type));
                // A site would take the point and the group separator from its own locale.
                Stream.of("int4", "int8", "numeric", "float4", "float8")
                        .forEach(type -> defineNumberToText(scalars.with(Trait.DRIVER_ONLY), type));
            }
            case "to_number" ->
                scalars.with(Trait.DRIVER_ONLY).perCall("text text -> numeric", (types, collation) -> {
                    Function<String, NumberTemplate> templates = new LastCompiled<>(NumberTemplate::new);
                    return (Routine.Binary<String, String>)
                            (text, template) -> templates.apply(template).read(text);
                });
            case "to_date" -> defineReading(scalars, "date", (reader, zone) -> reader.date());
            case "to_timestamp" -> defineReading(scalars.with(Trait.STABLE), "timestamptz", MomentReader::instant);
            default -> {}
        }
    }

    private static void defineMomentToText(Scalars scalars, String type) {
        scalars.perCall(type + " text -> text", (types, collation) -> {
            Function<String, List<TemplateField>> templates = new LastCompiled<>(TemplateField::parse);
            return (arguments, environment) -> arguments[1].equals("") || Moments.infinity(arguments[0]) != 0
                    ? null
                    : MomentWriter.of(arguments[0], environment.clock().getZone())
                            .write(templates.apply((String) arguments[1]));
        });
    }

    private static void defineNumberToText(Scalars scalars, String type) {
        scalars.perCall(type + " text -> text", (types, collation) -> {
            Function<String, NumberTemplate> templates = new LastCompiled<>(NumberTemplate::new);
            return (Routine.Binary<Number, String>)
                    (number, template) -> templates.apply(template).format(number);
        });
    }

    private static void defineReading(Scalars scalars, String result, BiFunction<MomentReader, ZoneId, Object> finish) {
        scalars.perCall("text text -> " + result, (types, collation) -> {
            Function<String, List<TemplateField>> templates = new LastCompiled<>(TemplateField::parse);
            return (arguments, environment) -> finish.apply(
                    new MomentReader((String) arguments[0], templates.apply((String) arguments[1])),
                    environment.clock().getZone());
        });
    }
}
