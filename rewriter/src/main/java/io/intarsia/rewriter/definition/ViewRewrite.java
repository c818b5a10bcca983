package io.intarsia.rewriter.definition;

import io.intarsia.rewriter.bind.ResolvedNames;
import io.intarsia.sql.parse.ParsedText;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.Term;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rewrites a view's query so that it means what it did, after a table or view that it reads has got another name or other
 * columns. The smallest change is tried first, and binding shows whether each name still stands for the same column.
 */
public final class ViewRewrite {
    /**
     * A change of one table or view.
     *
     * @param column the new name of each former column, or nothing if it is gone
     */
    public record RelationChange(
            SchemaTableName name, SchemaTableName newName, Function<String, Optional<String>> column) {
        /** The same relation with more columns. */
        public static RelationChange extension(SchemaTableName name) {
            return new RelationChange(name, name, Optional::of);
        }
    }

    private final ViewQuery view;
    private final RelationChange change;

    private ViewRewrite(ViewQuery view, RelationChange change) {
        this.view = view;
        this.change = change;
    }

    /**
     * The query after the change, if there is one.
     *
     * @param binding binds a query against the changed schema, and gives nothing if that fails
     */
    public static Optional<String> of(
            ViewQuery view, RelationChange change, Function<String, Optional<ViewQuery>> binding) {
        ViewRewrite rewrite = new ViewRewrite(view, change);
        return Stream.<Supplier<String>>of(
                        () -> view.parsed().edit().text(), () -> rewrite.renamed(false), () -> rewrite.renamed(true))
                .map(Supplier::get)
                .filter(query ->
                        binding.apply(query).filter(rewrite::meansTheSame).isPresent())
                .findFirst()
                .or(() -> rewrite.wrapped().filter(query -> binding.apply(query).isPresent()));
    }

    private boolean meansTheSame(ViewQuery after) {
        RelationChange none = RelationChange.extension(change.newName());
        return meaning(view, change).equals(meaning(after, none));
    }

    /** What each item and each reference stands for, in the terms that hold after a change. */
    private static List<Object> meaning(ViewQuery query, RelationChange change) {
        List<Object> meaning = new ArrayList<>();
        for (ResolvedNames.Item item : query.resolution().items()) {
            meaning.add(item.relation().map(name -> name.equals(change.name()) ? change.newName() : name));
        }
        for (ResolvedNames.Reference reference : query.resolution().references()) {
            Optional<String> column = query.column(reference);
            meaning.add(List.of(
                    reference.item(),
                    query.isOf(reference, change.name())
                            ? column.flatMap(change.column())
                            : column.orElse(reference.name())));
        }
        return meaning;
    }

    /** With the new names in place of the old, and stars written out. Qualifying all columns keeps them from new rivals. */
    private String renamed(boolean qualified) {
        ParsedText<?>.Editor editor = view.parsed().edit();
        changedItems().forEach(item -> rename(item, editor));
        IdentityHashMap<Term, List<ResolvedNames.Reference>> byTerm = referencesByTerm();
        byTerm.forEach((term, references) -> {
            ResolvedNames.Reference first = references.get(0);
            if (term instanceof Term.Star star && !first.isRow()) {
                expand(star, references, qualified, editor);
            } else if (term instanceof Term.FieldOf) {
                editor.replace(term, "." + SqlText.quoteIfNeeded(newName(first)));
            } else if (term instanceof Term.Name name && first.position() != ResolvedNames.NONE) {
                if (qualified || view.isOf(first, change.name())) {
                    editor.replace(
                            term, column(first, Optional.ofNullable(name.name().qualifier()), qualified));
                }
            }
        });
        for (SelectItem target : view.parsed().nodes(SelectItem.class)) {
            view.resolution()
                    .label(target)
                    .filter(label -> editor.touches(target) && wasRenamed(label))
                    .ifPresent(label -> editor.append(target, " as " + SqlText.quoteIfNeeded(label)));
        }
        return editor.text();
    }

    private boolean wasRenamed(String column) {
        return !change.column().apply(column).orElse(column).equals(column);
    }

    /** An operand that the algebra needs twice is bound twice, and then has each of its references twice. */
    private IdentityHashMap<Term, List<ResolvedNames.Reference>> referencesByTerm() {
        IdentityHashMap<Term, List<ResolvedNames.Reference>> byTerm = new IdentityHashMap<>();
        for (ResolvedNames.Reference reference : view.resolution().references()) {
            if (reference.term() != null) {
                List<ResolvedNames.Reference> known =
                        byTerm.computeIfAbsent(reference.term(), any -> new ArrayList<>());
                if (!known.contains(reference)) {
                    known.add(reference);
                }
            }
        }
        return byTerm;
    }

    private Stream<ResolvedNames.Item> changedItems() {
        return view.resolution().items().stream().filter(item -> item.relation().equals(Optional.of(change.name())));
    }

    /** The old name stays as an alias. An alias's list goes by position, so it loses the columns that are gone. */
    private void rename(ResolvedNames.Item item, ParsedText<?>.Editor editor) {
        List<String> aliases = aliases(item);
        List<String> kept = IntStream.range(0, aliases.size())
                .filter(position ->
                        change.column().apply(item.columns().get(position)).isPresent())
                .mapToObj(aliases::get)
                .toList();
        if (!change.newName().equals(change.name()) || !kept.equals(aliases)) {
            replace(
                    item,
                    table(item) + " as " + SqlText.quoteIfNeeded(item.name().orElseThrow())
                            + (kept.isEmpty() ? "" : " (" + SqlText.quoteAll(kept) + ")"),
                    editor);
        }
    }

    private void replace(ResolvedNames.Item item, String sql, ParsedText<?>.Editor editor) {
        editor.replace(item.syntax(), sql);
        // TABLE t has no room for an alias.
        for (Term.Star star : view.parsed().nodes(Term.Star.class)) {
            if (isTableCommand(star) && !editor.touches(star)) {
                editor.replace(star, "select * from");
            }
        }
    }

    private boolean isTableCommand(Term.Star star) {
        return !view.parsed().source(star).endsWith("*");
    }

    private String table(ResolvedNames.Item item) {
        FromItem.Named named = (FromItem.Named) item.syntax();
        SchemaTableName name = named.name().resolve();
        return SqlText.quoteIfNeeded((name.equals(change.name()) ? change.newName() : name).name())
                + (named.site() == null ? "" : "@" + SqlText.quoteIfNeeded(named.site()));
    }

    private static List<String> aliases(ResolvedNames.Item item) {
        return item.syntax() instanceof FromItem.Named named && named.alias() != null
                ? named.alias().columns()
                : List.of();
    }

    private void expand(
            Term.Star star, List<ResolvedNames.Reference> columns, boolean qualified, ParsedText<?>.Editor editor) {
        if (columns.stream().noneMatch(column -> view.isOf(column, change.name()))) {
            return;
        }
        boolean selected = star.table() == null
                || view.parsed().nodes(SelectItem.class).stream().anyMatch(target -> isSame(target.term(), star));
        Optional<String> qualifier = Optional.ofNullable(star.table()).map(QualifiedName::name);
        String list = columns.stream()
                .map(column -> column(column, qualifier, qualified)
                        + (selected && !newName(column).equals(column.name())
                                ? " as " + SqlText.quoteIfNeeded(column.name())
                                : ""))
                .collect(Collectors.joining(", "));
        editor.replace(star, isTableCommand(star) ? "select " + list + " from" : list);
    }

    @SuppressWarnings("ReferenceEquality") // Two stars that are written alike are two nodes.
    private static boolean isSame(Term first, Term second) {
        return first == second;
    }

    private String column(ResolvedNames.Reference reference, Optional<String> written, boolean qualified) {
        return written.or(() -> view.item(reference).filter(any -> qualified).flatMap(ResolvedNames.Item::name))
                        .map(name -> SqlText.quoteIfNeeded(name) + ".")
                        .orElse("")
                + SqlText.quoteIfNeeded(newName(reference));
    }

    /** What the query must call a column from now on. An alias stays what it is. */
    private String newName(ResolvedNames.Reference reference) {
        boolean own = view.isOf(reference, change.name())
                && reference.position()
                        >= aliases(view.item(reference).orElseThrow()).size()
                && view.column(reference).equals(Optional.of(reference.name()));
        return own ? change.column().apply(reference.name()).orElseThrow() : reference.name();
    }

    /**
     * With a subquery in the relation's place that shows it as it was, which USING, NATURAL and the aliases of joins may
     * need. A whole row would then miss the change.
     */
    private Optional<String> wrapped() {
        ParsedText<?>.Editor editor = view.parsed().edit();
        for (ResolvedNames.Reference reference : view.resolution().references()) {
            if (!view.isOf(reference, change.name())) {
                continue;
            }
            if (reference.isRow()) {
                return Optional.empty();
            } else if (reference.term() instanceof Term.Name name
                    && name.name().parts().size() > 2) {
                editor.replace(
                        name,
                        SqlText.quoteIfNeeded(Objects.requireNonNull(name.name().qualifier())) + "."
                                + SqlText.quoteIfNeeded(reference.name()));
            }
        }
        changedItems()
                .forEach(item -> replace(
                        item,
                        "(select " + formerColumns(item) + " from "
                                + SqlText.quoteIfNeeded(change.newName().schema()) + "." + table(item) + ") as "
                                + SqlText.quoteIfNeeded(item.name().orElseThrow()),
                        editor));
        return Optional.of(editor.text());
    }

    /** A column that the view does not read must not become one that it depends on, but its position may count. */
    private String formerColumns(ResolvedNames.Item item) {
        List<String> aliases = aliases(item);
        List<String> columns = new ArrayList<>();
        for (int position = 0; position < item.columns().size(); position++) {
            String column = item.columns().get(position);
            String known = SqlText.quoteIfNeeded(position < aliases.size() ? aliases.get(position) : column);
            if (view.reads(change.name(), column)) {
                columns.add(SqlText.quoteIfNeeded(change.column().apply(column).orElseThrow()) + " as " + known);
            } else if (view.resolution().renamesJoinColumns()) {
                columns.add("null as " + known);
            }
        }
        return String.join(", ", columns);
    }
}
