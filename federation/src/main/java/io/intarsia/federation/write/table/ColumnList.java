package io.intarsia.federation.write.table;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.sql.type.HashKeys;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.Types;
import java.nio.ByteBuffer;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some columns of a table. Its methods take rows that have a slot for each of the table's columns. */
public record ColumnList(List<TableColumn> columns) {
    public ColumnList {
        columns = List.copyOf(columns);
    }

    /** The columns that an expression of the table's own reads. */
    public static ColumnList readBy(Expression expression, Table table) {
        Set<Column> read = Expressions.columns(expression);
        return new ColumnList(table.columns().stream()
                .filter(column -> read.contains(column.value()))
                .toList());
    }

    public ColumnList plus(Collection<TableColumn> more) {
        return new ColumnList(
                Stream.concat(columns.stream(), more.stream()).distinct().toList());
    }

    public ColumnList within(Collection<TableColumn> others) {
        return new ColumnList(columns.stream().filter(others::contains).toList());
    }

    public boolean includes(ColumnList other) {
        return columns.containsAll(other.columns);
    }

    public boolean meets(Collection<TableColumn> others) {
        return !Collections.disjoint(columns, others);
    }

    /** The columns in which the rows do not all have the same value. */
    List<TableColumn> varyingIn(List<@Nullable Object[]> rows) {
        return columns.stream()
                .filter(column -> rows.stream()
                        .anyMatch(row -> !Objects.deepEquals(row[column.position()], rows.get(0)[column.position()])))
                .toList();
    }

    public boolean hasNull(@Nullable Object[] row) {
        for (TableColumn column : columns) {
            if (row[column.position()] == null) {
                return true;
            }
        }
        return false;
    }

    /** A text that two rows share, in every process, just when their values here are not distinct. */
    public String key(@Nullable Object[] row) {
        StringBuilder key = new StringBuilder();
        for (TableColumn column : columns) {
            append(key, standIn(row[column.position()], column.type()));
        }
        return key.toString();
    }

    /** Like {@link #key}, but it also tells 1.0 from 1.00, and needs no equality of the types. */
    public String image(@Nullable Object[] row) {
        StringBuilder image = new StringBuilder();
        for (TableColumn column : columns) {
            append(image, row[column.position()]);
        }
        return image.toString();
    }

    /** Whether a value is distinct from that in the other row. */
    public boolean differ(@Nullable Object[] first, @Nullable Object[] second) {
        return !identical(first, second) && !key(first).equals(key(second));
    }

    public boolean identical(@Nullable Object[] first, @Nullable Object[] second) {
        for (TableColumn column : columns) {
            if (!Objects.deepEquals(first[column.position()], second[column.position()])) {
                return identicalArrays(first, second);
            }
        }
        return true;
    }

    /** Lists compare the byte arrays in them by identity. */
    private boolean identicalArrays(@Nullable Object[] first, @Nullable Object[] second) {
        return columns.stream().anyMatch(column -> column.type().element() != null)
                && image(first).equals(image(second));
    }

    /** As in PostgreSQL's messages: {@code (a, b)=(1, 2)}. */
    public String describe(@Nullable Object[] row) {
        return describe(row, name -> name);
    }

    public String describe(@Nullable Object[] row, UnaryOperator<String> spelling) {
        StringJoiner names = new StringJoiner(", ", "(", ")");
        StringJoiner values = new StringJoiner(", ", "(", ")");
        for (TableColumn column : columns) {
            Object value = row[column.position()];
            names.add(spelling.apply(column.name()));
            values.add(value == null ? "null" : TextForms.format(value, column.type(), ZoneOffset.UTC));
        }
        return names + "=" + values;
    }

    private static @Nullable Object standIn(@Nullable Object value, SqlType type) {
        if (value == null || !Types.isOpaque(type)) {
            return HashKeys.of(value, type);
        }
        return type.name().equals("citext") ? value.toString().toLowerCase(Locale.ROOT) : value;
    }

    private static void append(StringBuilder text, @Nullable Object value) {
        if (value == null) {
            text.append('-');
        } else if (value instanceof List<?> elements) {
            text.append('[');
            elements.forEach(element -> append(text, element));
            text.append(']');
        } else {
            String form = form(value);
            text.append(form.length()).append(':').append(form);
        }
    }

    @SuppressWarnings("ByteBufferBackingArray")
    private static String form(Object value) {
        if (value instanceof ByteBuffer wrapped) {
            return form(wrapped.array());
        }
        return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value.toString();
    }
}
