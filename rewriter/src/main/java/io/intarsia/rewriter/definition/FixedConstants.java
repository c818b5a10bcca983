package io.intarsia.rewriter.definition;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.bind.ResolvedNames;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.parse.ParsedText;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * PostgreSQL reads the constants of a default, check, index or view once, when it is defined. A text is read at each use, so
 * {@code 'today'}, or a {@code timestamptz} without its offset, is written out before it is stored.
 */
public final class FixedConstants {
    private FixedConstants() {}

    public static String in(
            String expression, TableDefinition table, @Nullable SqlType wanted, Schema schema, Clock clock) {
        ParsedText<Term> parsed = Parser.storedTerm(expression);
        List<Column> columns = table.columns().stream()
                .map(column -> new Column(column.name(), column.type()))
                .toList();
        return in(parsed, Binder.resolve(parsed.tree(), table.name().name(), columns, wanted, schema), clock);
    }

    static String in(ParsedText<?> parsed, ResolvedNames resolution, Clock clock) {
        ParsedText<?>.Editor editor = parsed.edit();
        // No zone has this offset, so a constant that reads the same by both clocks needs neither.
        Clock elsewhere = Clock.fixed(Instant.EPOCH, ZoneOffset.ofTotalSeconds(1));
        for (ResolvedNames.Moment moment : resolution.moments()) {
            Object value = TextForms.parse(moment.term().value(), moment.type(), clock);
            if (!value.equals(TextForms.parse(moment.term().value(), moment.type(), elsewhere))) {
                editor.replace(moment.term(), SqlText.literal(TextForms.format(value, moment.type(), ZoneOffset.UTC)));
            }
        }
        return editor.text();
    }
}
