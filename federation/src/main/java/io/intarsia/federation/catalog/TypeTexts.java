package io.intarsia.federation.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.syntax.QualifiedName;
import io.intarsia.rewriter.syntax.Tokens;
import io.intarsia.rewriter.syntax.TypeName;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.Types;
import java.util.List;

/** Reads types as PostgreSQL prints them and the notes keep them. */
public final class TypeTexts {
    private TypeTexts() {}

    /** An enum comes back as a type of kind OTHER, since its labels are kept apart. */
    public static SqlType parse(String text) {
        TypeName name;
        try {
            name = new Tokens(text).typeName();
        } catch (SqlError exoticModifiers) {
            name = new TypeName(QualifiedName.of(text.replaceAll("\\(.*", "")), List.of(), "", text.endsWith("[]"));
        }
        String last = name.name().name();
        String schema = name.name().qualifier();
        // A site prints the schema of a type that one of PostgreSQL's own hides.
        boolean hidden = schema != null
                && !schema.equals("pg_catalog")
                && Types.builtIn(last).isPresent();
        String bare = hidden ? schema + "." + last : last;
        SqlType type = Types.modified(
                Types.builtIn(bare).orElse(SqlType.of(SqlType.Kind.OTHER, bare)),
                name.modifiers(),
                name.intervalFields());
        return name.array() ? type.array() : type;
    }

    public static SqlType enumOf(String name, List<String> labels) {
        return new SqlType(SqlType.Kind.ENUM, name, SqlType.ANY, SqlType.ANY, null, labels);
    }
}
