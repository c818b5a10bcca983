package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaStatement.ObjectKind;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads DDL statements. */
final class DdlParser {
    private static final List<String> OTHER_OBJECTS = List.of(
            "aggregate",
            "cast",
            "collation",
            "constraint",
            "database",
            "domain",
            "event",
            "extension",
            "foreign",
            "function",
            "group",
            "language",
            "materialized",
            "operator",
            "policy",
            "procedure",
            "publication",
            "role",
            "rule",
            "schema",
            "server",
            "statistics",
            "subscription",
            "system",
            "tablespace",
            "text",
            "trigger",
            "user",
            "default",
            "owned",
            "routine");

    private final TokenCursor tokens;
    private final TableElementParser elements;

    DdlParser(TokenCursor tokens, String catalog) {
        this.tokens = tokens;
        this.elements = new TableElementParser(tokens, catalog);
    }

    SchemaStatement statement() {
        if (tokens.accept("create")) {
            return create();
        } else if (tokens.accept("alter")) {
            return alter(objectKind("ALTER"));
        } else if (tokens.accept("drop")) {
            ObjectKind kind = objectKind("DROP");
            tokens.accept("concurrently");
            boolean ifExists = tokens.accept("if", "exists");
            return new SchemaStatement.Drop(kind, tokens.commaSeparated(elements::name), ifExists, elements.cascade());
        } else if (tokens.accept("truncate")) {
            tokens.accept("table");
            List<SchemaTableName> tables = tokens.commaSeparated(elements::tableName);
            boolean restart = !tokens.accept("continue", "identity") && tokens.accept("restart", "identity");
            return new SchemaStatement.Truncate(tables, restart, elements.cascade());
        } else if (tokens.accept("comment", "on")) {
            return comment();
        } else if (tokens.accept("analyze") || tokens.accept("analyse")) {
            return analyze();
        }
        throw tokens.unexpected();
    }

    private SchemaStatement create() {
        boolean orReplace = tokens.accept("or", "replace");
        if (Stream.of("temp", "temporary", "global", "local").anyMatch(tokens::at)) {
            throw SqlError.unsupported("CREATE TEMPORARY");
        }
        tokens.accept("unlogged");
        if (tokens.accept("extension")) {
            boolean ifNotExists = ifNotExists();
            String name = tokens.identifier();
            tokens.accept("with");
            tokens.accept("schema", SchemaTableName.PUBLIC);
            return new SchemaStatement.CreateExtension(name, ifNotExists);
        } else if (tokens.accept("schema")) {
            boolean ifNotExists = ifNotExists();
            return new SchemaStatement.CreateSchema(tokens.identifier(), ifNotExists);
        } else if (tokens.accept("recursive", "view")) {
            return recursive(createView(orReplace));
        } else if (tokens.accept("unique", "index")) {
            return createIndex(IndexDefinition.Kind.UNIQUE_INDEX);
        }
        return switch (objectKind("CREATE")) {
            case TABLE -> createTable();
            case INDEX -> createIndex(IndexDefinition.Kind.PLAIN);
            case VIEW -> createView(orReplace);
            case SEQUENCE -> {
                boolean ifNotExists = ifNotExists();
                yield new SchemaStatement.CreateSequence(
                        elements.name(), ifNotExists, SequenceClauseParser.read(tokens));
            }
            case TYPE -> createEnum();
        };
    }

    private SchemaStatement createTable() {
        boolean ifNotExists = ifNotExists();
        SchemaTableName name = elements.name();
        if (tokens.at("as")
                || (tokens.at("(") && (tokens.peek(2).is(",") || tokens.peek(2).is(")")) && namesThenAs())) {
            List<String> columns = tokens.at("(") ? tokens.identifierList() : List.of();
            tokens.expect("as");
            String query = queryUntil(List.of(List.of("with", "data"), List.of("with", "no", "data")));
            boolean withData = tokens.accept("with", "data") || !tokens.accept("with", "no", "data");
            return new SchemaStatement.CreateTableAs(name, ifNotExists, columns, query, withData);
        }
        elements.refuse("CREATE TABLE", "of", "partition");
        tokens.expect("(");
        List<Alteration> list = tokens.at(")") ? List.of() : tokens.commaSeparated(elements::element);
        tokens.expect(")");
        elements.refuse("CREATE TABLE", "inherits", "partition", "using", "on");
        tokens.accept("without", "oids");
        elements.skipStorage();
        return new SchemaStatement.CreateTable(name, ifNotExists, list);
    }

    private boolean namesThenAs() {
        int ahead = 2;
        while (tokens.peek(ahead).is(",")) {
            ahead += 2;
        }
        return tokens.peek(ahead + 1).is("as");
    }

    /** The rest of the statement, but for one of these endings. */
    private String queryUntil(List<List<String>> endings) {
        int from = tokens.position();
        while (!tokens.atEnd() && endings.stream().noneMatch(words -> tokens.at(words.toArray(String[]::new)))) {
            tokens.next();
        }
        if (tokens.position() == from) {
            throw tokens.unexpected();
        }
        return tokens.textFrom(from);
    }

    private SchemaStatement createIndex(IndexDefinition.Kind kind) {
        tokens.accept("concurrently");
        boolean ifNotExists = ifNotExists();
        String name = !ifNotExists && tokens.at("on") ? "" : tokens.identifier();
        tokens.expect("on");
        SchemaTableName table = elements.tableName();
        String method = tokens.accept("using") ? tokens.identifier() : IndexDefinition.BTREE;
        tokens.expect("(");
        List<IndexDefinition.Item> items = tokens.commaSeparated(this::indexItem);
        tokens.expect(")");
        elements.skipIndexOptions();
        Optional<String> predicate = tokens.accept("where") ? Optional.of(tokens.textUntil()) : Optional.empty();
        return new SchemaStatement.CreateIndex(
                table, ifNotExists, new IndexDefinition(name, kind, items, method, predicate));
    }

    private IndexDefinition.Item indexItem() {
        boolean column = tokens.peek().isIdentifier()
                && Stream.of(",", ")", "asc", "desc", "nulls").anyMatch(tokens.peek(1)::is);
        String text = column ? tokens.identifier() : tokens.textUntil("asc", "desc", "nulls");
        boolean descending = !tokens.accept("asc") && tokens.accept("desc");
        if (tokens.accept("nulls")) {
            tokens.expect(tokens.at("first") ? "first" : "last");
        }
        return new IndexDefinition.Item(text, column, descending);
    }

    private SchemaStatement.CreateView createView(boolean orReplace) {
        SchemaTableName name = elements.name();
        List<String> columns = tokens.at("(") ? tokens.identifierList() : List.of();
        elements.refuse("CREATE VIEW", "with");
        tokens.expect("as");
        String query = queryUntil(List.of(
                List.of("with", "check"), List.of("with", "local", "check"), List.of("with", "cascaded", "check")));
        if (!tokens.atEnd()) {
            throw SqlError.unsupported("WITH CHECK OPTION");
        }
        return new SchemaStatement.CreateView(name, orReplace, columns, query);
    }

    private SchemaStatement recursive(SchemaStatement.CreateView view) {
        if (view.columns().isEmpty()) {
            throw tokens.malformed("a recursive view needs a list of columns");
        }
        String name = SqlText.quote(view.name().name());
        String columns = SqlText.quoteAll(view.columns());
        return new SchemaStatement.CreateView(
                view.name(),
                view.orReplace(),
                view.columns(),
                "with recursive " + name + " (" + columns + ") as (" + view.query() + ") select " + columns + " from "
                        + name);
    }

    private SchemaStatement createEnum() {
        SchemaTableName name = elements.name();
        if (!tokens.accept("as", "enum")) {
            throw SqlError.unsupported("CREATE TYPE, other than AS ENUM,");
        }
        tokens.expect("(");
        List<String> labels = tokens.at(")") ? List.of() : tokens.commaSeparated(tokens::string);
        tokens.expect(")");
        return new SchemaStatement.CreateEnum(name, labels);
    }

    private SchemaStatement alter(ObjectKind kind) {
        boolean ifExists = tokens.accept("if", "exists");
        SchemaTableName name = elements.tableName();
        if (tokens.accept("rename", "to")) {
            return new SchemaStatement.Rename(kind, name, ifExists, tokens.identifier());
        }
        elements.refuse("ALTER " + kind.name(), "owner");
        if (kind == ObjectKind.TABLE) {
            return new SchemaStatement.AlterTable(name, ifExists, tokens.commaSeparated(elements::alteration));
        } else if (kind == ObjectKind.SEQUENCE) {
            return new SchemaStatement.AlterSequence(name, ifExists, SequenceClauseParser.read(tokens));
        } else if (kind == ObjectKind.TYPE && tokens.accept("add", "value")) {
            boolean ifNotExists = ifNotExists();
            String label = tokens.string();
            boolean before = tokens.accept("before");
            Optional<String> neighbour =
                    before || tokens.accept("after") ? Optional.of(tokens.string()) : Optional.empty();
            return new SchemaStatement.AddLabel(name, ifNotExists, label, before, neighbour);
        }
        throw elements.unsupported("ALTER " + kind.name());
    }

    private SchemaStatement comment() {
        boolean onColumn = tokens.accept("column");
        ObjectKind kind = onColumn ? ObjectKind.TABLE : objectKind("COMMENT ON");
        List<String> parts = tokens.qualifiedName().parts();
        if (onColumn && parts.size() == 1) {
            throw tokens.malformed("column name must be qualified");
        }
        SchemaTableName name =
                elements.inSchema(new QualifiedName(onColumn ? parts.subList(0, parts.size() - 1) : parts));
        Optional<String> column = onColumn ? Optional.of(parts.get(parts.size() - 1)) : Optional.empty();
        tokens.expect("is");
        Optional<String> text = tokens.accept("null") ? Optional.empty() : Optional.of(tokens.string());
        return new SchemaStatement.Comment(kind, name, column, text.filter(comment -> !comment.isEmpty()));
    }

    private SchemaStatement analyze() {
        tokens.accept("verbose");
        elements.skipParentheses();
        return new SchemaStatement.Analyze(tokens.atEnd() ? List.of() : tokens.commaSeparated(this::analyzed));
    }

    private SchemaTableName analyzed() {
        SchemaTableName table = elements.name();
        elements.skipParentheses();
        return table;
    }

    private ObjectKind objectKind(String command) {
        for (ObjectKind kind : ObjectKind.values()) {
            if (tokens.accept(kind.toString())) {
                return kind;
            }
        }
        elements.refuse(command, OTHER_OBJECTS.toArray(String[]::new));
        throw tokens.unexpected();
    }

    private boolean ifNotExists() {
        return tokens.accept("if", "not", "exists");
    }
}
