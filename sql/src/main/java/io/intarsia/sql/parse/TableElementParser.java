package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.Alteration.AddForeignKey.Action;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.SequenceClauses;
import io.intarsia.sql.syntax.TypeName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads the columns and constraints of CREATE TABLE, and the actions of ALTER TABLE. */
final class TableElementParser {
    private static final String[] AFTER_DEFAULT = {
        "not", "null", "constraint", "check", "unique", "primary", "references", "generated", "collate", "default"
    };
    private static final List<String> LIKE_OPTIONS = List.of(
            "comments",
            "compression",
            "constraints",
            "defaults",
            "generated",
            "identity",
            "indexes",
            "statistics",
            "storage");

    private final TokenCursor tokens;
    private final String catalog;

    TableElementParser(TokenCursor tokens, String catalog) {
        this.tokens = tokens;
        this.catalog = catalog;
    }

    Alteration element() {
        return tokens.accept("like") ? like() : atConstraint() ? tableConstraint() : column(false);
    }

    Alteration alteration() {
        if (tokens.accept("add")) {
            if (atConstraint()) {
                return tableConstraint();
            }
            tokens.accept("column");
            return column(tokens.accept("if", "not", "exists"));
        } else if (tokens.accept("drop")) {
            boolean constraint = !tokens.accept("column") && tokens.accept("constraint");
            boolean ifExists = tokens.accept("if", "exists");
            return constraint
                    ? new Alteration.DropConstraint(tokens.identifier(), ifExists, cascade())
                    : new Alteration.DropColumn(tokens.identifier(), ifExists, cascade());
        } else if (tokens.accept("rename")) {
            boolean constraint = !tokens.accept("column") && tokens.accept("constraint");
            String name = tokens.identifier();
            tokens.expect("to");
            return constraint
                    ? new Alteration.RenameConstraint(name, tokens.identifier())
                    : new Alteration.RenameColumn(name, tokens.identifier());
        } else if (tokens.accept("validate", "constraint")) {
            return new Alteration.ValidateConstraint(tokens.identifier());
        } else if (tokens.accept("alter")) {
            refuse("ALTER TABLE ... ALTER", "constraint");
            tokens.accept("column");
            return columnAlteration(tokens.identifier());
        }
        throw unsupported("ALTER TABLE ...");
    }

    private Alteration columnAlteration(String column) {
        if (tokens.accept("type") || tokens.accept("set", "data", "type")) {
            TypeName type = tokens.typeName();
            skipCollation();
            return new Alteration.SetType(
                    column, type, tokens.accept("using") ? Optional.of(tokens.textUntil()) : Optional.empty());
        } else if (tokens.accept("set", "default")) {
            return new Alteration.SetDefault(column, Optional.of(tokens.textUntil()));
        } else if (tokens.accept("drop", "default")) {
            return new Alteration.SetDefault(column, Optional.empty());
        } else if (tokens.accept("set", "not", "null")) {
            return new Alteration.SetNullable(column, false);
        } else if (tokens.accept("drop", "not", "null")) {
            return new Alteration.SetNullable(column, true);
        } else if (tokens.accept("add", "generated")) {
            return identity(column, always());
        } else if (tokens.accept("drop", "identity")) {
            return new Alteration.DropIdentity(column, tokens.accept("if", "exists"));
        }
        int from = tokens.position();
        Optional<Boolean> always = tokens.accept("set", "generated") ? Optional.of(always()) : Optional.empty();
        SequenceClauses clauses = SequenceClauseParser.read(tokens);
        if (tokens.position() == from || !(tokens.atEnd() || tokens.at(","))) {
            throw unsupported("ALTER COLUMN ...");
        }
        return new Alteration.SetIdentity(column, always, clauses);
    }

    private Alteration like() {
        SchemaTableName table = name();
        Set<String> including = new HashSet<>();
        while (tokens.at("including") || tokens.at("excluding")) {
            boolean include = tokens.next().is("including");
            if (!tokens.at("all") && LIKE_OPTIONS.stream().noneMatch(tokens::at)) {
                throw tokens.unexpected();
            }
            List<String> options = tokens.accept("all") ? LIKE_OPTIONS : List.of(tokens.label());
            options.forEach(include ? including::add : including::remove);
        }
        return new Alteration.Like(table, including);
    }

    private Alteration column(boolean ifNotExists) {
        String column = tokens.identifier();
        TypeName type = tokens.typeName();
        List<Alteration> clauses = new ArrayList<>();
        for (skipCollation(); !tokens.atEnd() && !tokens.at(",") && !tokens.at(")"); skipCollation()) {
            clauses.add(columnClause(column));
        }
        return new Alteration.AddColumn(column, type, ifNotExists, clauses);
    }

    private Alteration columnClause(String column) {
        String name = constraintName();
        if (tokens.accept("not", "null")) {
            return new Alteration.SetNullable(column, false);
        } else if (tokens.accept("null")) {
            return new Alteration.SetNullable(column, true);
        } else if (tokens.accept("default")) {
            return new Alteration.SetDefault(column, Optional.of(tokens.textUntil(AFTER_DEFAULT)));
        } else if (tokens.accept("generated")) {
            boolean always = always();
            if (always && !tokens.at("as", "identity")) {
                tokens.expect("as");
                String expression = parenthesized();
                tokens.expect("stored");
                return new Alteration.Compute(column, expression);
            }
            return identity(column, always);
        }
        return tokens.at("references") ? foreignKey(name, List.of(column)) : constraint(name, () -> List.of(column));
    }

    private boolean always() {
        if (tokens.accept("always")) {
            return true;
        }
        tokens.expect("by", "default");
        return false;
    }

    private Alteration identity(String column, boolean always) {
        tokens.expect("as", "identity");
        SequenceClauses clauses = SequenceClauses.NONE;
        if (tokens.accept("(")) {
            clauses = SequenceClauseParser.read(tokens);
            refuse("an identity with", "sequence");
            tokens.expect(")");
        }
        return new Alteration.AddIdentity(column, always, clauses);
    }

    private boolean atConstraint() {
        return Stream.of("constraint", "check", "unique", "primary", "foreign").anyMatch(tokens::at)
                || tokens.at("exclude", "using")
                || tokens.at("exclude", "(");
    }

    private Alteration tableConstraint() {
        String name = constraintName();
        refuse("the constraint", "exclude");
        return tokens.accept("foreign", "key")
                ? foreignKey(name, tokens.identifierList())
                : constraint(name, tokens::identifierList);
    }

    private String constraintName() {
        return tokens.accept("constraint") ? tokens.identifier() : "";
    }

    private Alteration constraint(String name, Supplier<List<String>> columns) {
        if (tokens.accept("check")) {
            CheckDefinition check = new CheckDefinition(name, parenthesized());
            tokens.accept("no", "inherit");
            return new Alteration.AddCheck(check, !tokens.accept("not", "valid"));
        }
        boolean primary = tokens.accept("primary", "key");
        if (!primary) {
            tokens.expect("unique");
            skipIndexOptions();
        }
        if (tokens.at("using", "index") && !tokens.peek(2).is("tablespace")) {
            throw SqlError.unsupported("a constraint USING INDEX");
        }
        IndexDefinition.Kind kind = primary ? IndexDefinition.Kind.PRIMARY_KEY : IndexDefinition.Kind.UNIQUE_CONSTRAINT;
        IndexDefinition index = IndexDefinition.on(name, kind, columns.get());
        skipIndexOptions();
        refuse("a key that is", "deferrable");
        skipTiming();
        return new Alteration.AddIndex(index);
    }

    private Alteration foreignKey(String name, List<String> columns) {
        tokens.expect("references");
        SchemaTableName referenced = name();
        List<String> referencedColumns = tokens.at("(") ? tokens.identifierList() : List.of();
        if (tokens.accept("match") && !tokens.accept("simple") && !(columns.size() == 1 && tokens.accept("full"))) {
            throw unsupported("a foreign key with MATCH");
        }
        Action onUpdate = Action.NO_ACTION;
        Action onDelete = Action.NO_ACTION;
        while (tokens.accept("on")) {
            if (tokens.accept("update")) {
                onUpdate = action();
            } else {
                tokens.expect("delete");
                onDelete = action();
            }
        }
        skipTiming();
        return new Alteration.AddForeignKey(
                name, columns, referenced, referencedColumns, onUpdate, onDelete, !tokens.accept("not", "valid"));
    }

    private Action action() {
        for (Action action : Action.values()) {
            if (tokens.accept(action.name().toLowerCase(Locale.ROOT).split("_"))) {
                if (tokens.at("(")) {
                    throw SqlError.unsupported("a list of columns after ON DELETE SET");
                }
                return action;
            }
        }
        throw tokens.unexpected();
    }

    /** A foreign key that could be deferred and is not behaves like any other, since SET CONSTRAINTS is refused. */
    private void skipTiming() {
        if (!tokens.accept("not", "deferrable")) {
            tokens.accept("deferrable");
        }
        if (tokens.accept("initially") && !tokens.accept("immediate")) {
            throw unsupported("a constraint that is INITIALLY");
        }
    }

    private void skipCollation() {
        if (tokens.accept("collate") && !tokens.qualifiedName().name().equals("default")) {
            throw SqlError.unsupported("a column with its own COLLATE, in place of the file's collation,");
        }
    }

    /** These say how an index is stored, which changes no answer. */
    void skipIndexOptions() {
        if (tokens.accept("include")) {
            tokens.identifierList();
        }
        if (tokens.at("nulls", "not")) {
            throw SqlError.unsupported("NULLS NOT DISTINCT");
        }
        tokens.accept("nulls", "distinct");
        skipStorage();
    }

    void skipStorage() {
        if (tokens.accept("with")) {
            skipParentheses();
        }
        if (tokens.accept("tablespace") || tokens.accept("using", "index", "tablespace")) {
            tokens.identifier();
        }
    }

    void skipParentheses() {
        if (tokens.accept("(")) {
            tokens.commaSeparated(tokens::textUntil);
            tokens.expect(")");
        }
    }

    private String parenthesized() {
        tokens.expect("(");
        String text = tokens.textUntil();
        tokens.expect(")");
        return text;
    }

    boolean cascade() {
        return !tokens.accept("restrict") && tokens.accept("cascade");
    }

    SchemaTableName tableName() {
        tokens.accept("only");
        return name();
    }

    SchemaTableName name() {
        return inSchema(tokens.qualifiedName());
    }

    SchemaTableName inSchema(QualifiedName name) {
        List<String> parts = name.parts();
        if (parts.size() > 3) {
            throw tokens.malformed("improper qualified name (too many dotted names): " + name);
        } else if (parts.size() == 3 && !parts.get(0).equals(catalog)) {
            throw SqlError.unsupported("the reference to another database in \"" + name + "\"");
        } else if (parts.size() > 1 && !SchemaTableName.PUBLIC.equals(name.qualifier())) {
            throw SqlState.INVALID_SCHEMA_NAME.error("schema \"" + name.qualifier() + "\" does not exist");
        }
        return name.resolve();
    }

    /** Refuses the construct if one of these words comes next. */
    void refuse(String construct, String... words) {
        if (Arrays.stream(words).anyMatch(tokens::at)) {
            throw unsupported(construct);
        }
    }

    /** The refusal of a construct that goes on with the next word. */
    SqlError unsupported(String construct) {
        return tokens.peek().kind() == Token.Kind.WORD
                ? SqlError.unsupported(construct + " " + tokens.peek().text().toUpperCase(Locale.ROOT))
                : tokens.unexpected();
    }
}
