package io.intarsia.federation.session;

import io.intarsia.federation.catalog.Snapshot;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a text takes and gives, known before it runs. */
public record Signature(List<SqlType> parameters, Optional<Heading> heading) {
    static Signature of(SqlText text, List<SqlType> types, @Nullable List<String> keyColumns, Snapshot schema) {
        List<Signature> parts = text.parts().stream()
                .map(part -> of(
                        part,
                        types.subList(part.firstParameter(), part.firstParameter() + part.parameterCount()),
                        keyColumns,
                        schema))
                .toList();
        return new Signature(
                parts.stream().flatMap(part -> part.parameters.stream()).toList(), parts.get(0).heading);
    }

    private static Signature of(
            SqlText.Part part, List<SqlType> types, @Nullable List<String> keyColumns, Snapshot schema) {
        if (!part.isPlanned()) {
            return new Signature(types, Optional.empty());
        }
        Binding binding = new Binding(Parser.command(part.sql()), types, keyColumns, schema);
        return new Signature(
                binding.statement().parameters(),
                binding.givesRows() ? Optional.of(Heading.of(binding.statement())) : Optional.empty());
    }
}
