package io.intarsia.federation.catalog;

import io.intarsia.error.SqlError;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.TypeName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;

/** Reads types as PostgreSQL prints them and the notes keep them. */
public final class TypeNameParser {
    private TypeNameParser() {}

    /** An enum comes back as a type of kind OTHER, since its labels are kept apart. */
    public static SqlType parse(String text) {
        TypeName name;
        try {
            name = Parser.typeName(text);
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
