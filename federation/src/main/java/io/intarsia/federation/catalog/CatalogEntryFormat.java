package io.intarsia.federation.catalog;

import static io.intarsia.federation.catalog.CatalogEntryLine.each;
import static io.intarsia.federation.catalog.CatalogEntryLine.line;
import static io.intarsia.federation.catalog.CatalogEntryLine.lines;

import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.ForeignKey.Reaction;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The text of notes, in format 1. It consists of these {@link CatalogEntryLine}s:
 *
 * <pre>
 * column (name, type, nullable, generation, expression, comment)
 * index (name, kind, method, predicate, then for each item: text, is a column, descending)
 * check (name, condition)
 * reference (name, table, on update, on delete, then for each column: own, referenced)
 * comment (text)
 * query (text)
 * sequence (id, type, start, increment, minimum, maximum, cache, cycle, owning table, owning column, first value)
 * labels (label...)
 * referrers (table...)
 * step (occasion, site, SQL)
 * </pre>
 *
 * A reader skips lines that it does not know, so a release can add such without a new format.
 */
public final class CatalogEntryFormat {
    /** The outcome of a transaction after which a step is due. */
    public enum Occasion {
        COMMIT,
        ROLLBACK,
        ALWAYS
    }

    /** SQL that a site must yet run before an unsettled table is whole again. */
    public record PendingStep(Occasion occasion, String site, String sql) {}

    private CatalogEntryFormat() {}

    public static String of(TableDefinition table) {
        StringBuilder text = new StringBuilder();
        for (ColumnDefinition column : table.columns()) {
            text.append(line(
                    "column",
                    Stream.of(
                            column.name(),
                            Types.sql(column.type()),
                            column.nullable(),
                            column.generation(),
                            column.expression(),
                            column.comment())));
        }
        for (IndexDefinition index : table.indexes()) {
            text.append(line(
                    "index",
                    Stream.concat(
                            Stream.of(index.name(), index.kind(), index.method(), index.predicate()),
                            index.items().stream()
                                    .flatMap(item -> Stream.of(item.text(), item.column(), item.descending())))));
        }
        table.checks().forEach(check -> text.append(line("check", Stream.of(check.name(), check.condition()))));
        for (ForeignKey key : table.foreignKeys()) {
            text.append(line(
                    "reference",
                    Stream.concat(
                            Stream.of(key.name(), key.referencedTable(), key.onUpdate(), key.onDelete()),
                            IntStream.range(0, key.columns().size())
                                    .boxed()
                                    .flatMap(index -> Stream.of(
                                            key.columns().get(index),
                                            key.referencedColumns().get(index))))));
        }
        return text.append(line("comment", Stream.of(table.comment()))).toString();
    }

    /** A view: its columns and comment as a table's, and its query. */
    public static String of(TableDefinition shape, String query) {
        return of(shape) + line("query", Stream.of(query));
    }

    public static String of(Sequence sequence) {
        Sequence.Options options = sequence.options();
        return line(
                "sequence",
                Stream.of(
                        sequence.id(),
                        Types.sql(options.type()),
                        options.start(),
                        options.increment(),
                        options.minimum(),
                        options.maximum(),
                        options.cache(),
                        options.cycle(),
                        sequence.owner().map(Sequence.Owner::table),
                        sequence.owner().map(Sequence.Owner::column),
                        sequence.first().stream().boxed().findFirst()));
    }

    public static String ofLabels(List<String> labels) {
        return line("labels", labels.stream());
    }

    /** An UNSETTLED note with these steps in place of those that it had. */
    public static CatalogEntry withSteps(CatalogEntry note, List<PendingStep> steps) {
        String before = note.text()
                .filter(CatalogEntryFormat::describesTable)
                .map(text -> of(table(note.subject().name(), text)))
                .orElse("");
        String pending = steps.stream()
                .map(step -> line("step", Stream.of(step.occasion(), step.site(), step.sql())))
                .collect(Collectors.joining());
        return new CatalogEntry(
                note.subject(), note.revision(), Optional.of(before + pending).filter(text -> !text.isEmpty()));
    }

    public static List<PendingStep> steps(CatalogEntry note) {
        return each(
                lines(note.text().orElse("")),
                "step",
                line -> new PendingStep(Occasion.valueOf(line.text(0)), line.text(1), line.text(2)));
    }

    /** The UNSETTLED note of a table that did not exist before has only steps. */
    static boolean describesTable(String text) {
        return !text.startsWith("step (");
    }

    static TableDefinition table(SchemaTableName name, String text) {
        List<CatalogEntryLine> lines = lines(text);
        return new TableDefinition(
                name,
                each(
                        lines,
                        "column",
                        line -> new ColumnDefinition(
                                line.text(0),
                                TypeNameParser.parse(line.text(1)),
                                line.flag(2),
                                TableColumn.Generation.valueOf(line.text(3)),
                                line.fields().get(4),
                                line.fields().get(5))),
                each(
                        lines,
                        "index",
                        line -> new IndexDefinition(
                                line.text(0),
                                IndexDefinition.Kind.valueOf(line.text(1)),
                                line.groups(
                                        4,
                                        3,
                                        at -> new IndexDefinition.Item(
                                                line.text(at), line.flag(at + 1), line.flag(at + 2))),
                                line.text(2),
                                line.fields().get(3))),
                each(lines, "check", line -> new CheckDefinition(line.text(0), line.text(1))),
                each(
                        lines,
                        "reference",
                        line -> new ForeignKey(
                                line.text(0),
                                name,
                                line.groups(4, 2, line::text),
                                line.name(1),
                                line.groups(5, 2, line::text),
                                Reaction.valueOf(line.text(2)),
                                Reaction.valueOf(line.text(3)),
                                false)),
                each(lines, "comment", line -> line.fields().get(0)).get(0));
    }

    static String ofReferrers(List<SchemaTableName> tables) {
        return line("referrers", tables.stream());
    }

    static List<SchemaTableName> referrers(String text) {
        return each(lines(text), "referrers", line -> line.groups(0, 1, line::name))
                .get(0);
    }

    static String query(String text) {
        return each(lines(text), "query", line -> line.text(0)).get(0);
    }

    static Sequence sequence(SchemaTableName name, String text) {
        CatalogEntryLine line = each(lines(text), "sequence", found -> found).get(0);
        Sequence.Options options = new Sequence.Options(
                TypeNameParser.parse(line.text(1)),
                line.number(2),
                line.number(3),
                line.number(4),
                line.number(5),
                line.number(6),
                line.flag(7));
        Optional<Sequence.Owner> owner =
                line.fields().get(8).map(any -> new Sequence.Owner(line.name(8), line.text(9)));
        OptionalLong first =
                line.fields().get(10).stream().mapToLong(Long::parseLong).findFirst();
        return new Sequence(name, line.text(0), options, first, owner, Optional.empty());
    }

    static List<String> labels(String text) {
        return each(lines(text), "labels", line -> line.groups(0, 1, line::text))
                .get(0);
    }
}
