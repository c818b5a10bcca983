package io.intarsia.federation.session;

import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a text takes and gives, known before it runs. */
public record StatementDescription(List<SqlType> parameters, Optional<ResultColumns> heading) {
    static StatementDescription of(
            RequestText text, List<SqlType> types, @Nullable List<String> keyColumns, SchemaSnapshot schema) {
        List<StatementDescription> parts = text.parts().stream()
                .map(part -> of(
                        part,
                        types.subList(part.firstParameter(), part.firstParameter() + part.parameterCount()),
                        keyColumns,
                        schema))
                .toList();
        return new StatementDescription(
                parts.stream().flatMap(part -> part.parameters.stream()).toList(), parts.get(0).heading);
    }

    private static StatementDescription of(
            RequestText.Part part, List<SqlType> types, @Nullable List<String> keyColumns, SchemaSnapshot schema) {
        if (!part.isPlanned()) {
            return new StatementDescription(types, Optional.empty());
        }
        ParameterBinding binding = new ParameterBinding(Parser.command(part.sql()), types, keyColumns, schema);
        return new StatementDescription(
                binding.statement().parameters(),
                binding.givesRows() ? Optional.of(ResultColumns.of(binding.statement())) : Optional.empty());
    }
}
