package io.intarsia.postgresql.ddl;

import io.intarsia.federation.connector.TypeDdl;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.SchemaStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/** The DDL for enums and extensions at PostgreSQL sites. */
final class PostgresTypeDdl implements TypeDdl {
    @Override
    public String createEnum(String name, List<String> labels) {
        return "CREATE TYPE " + SqlText.quote(name) + " AS ENUM ("
                + labels.stream().map(PostgresCopyDdlBuilder::literal).collect(Collectors.joining(", ")) + ")";
    }

    @Override
    public String addLabel(SchemaStatement.AddLabel add) {
        return "ALTER TYPE " + SqlText.quote(add.type().name()) + " ADD VALUE "
                + PostgresCopyDdlBuilder.literal(add.label())
                + add.neighbour()
                        .map(neighbour ->
                                (add.before() ? " BEFORE " : " AFTER ") + PostgresCopyDdlBuilder.literal(neighbour))
                        .orElse("");
    }

    @Override
    public String dropTypeIfExists(String name, boolean cascade) {
        return "DROP TYPE IF EXISTS " + SqlText.quote(name) + (cascade ? " CASCADE" : "");
    }

    @Override
    public boolean hasExtension(Connection connection, String name) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("select from pg_extension where extname = ?")) {
            statement.setString(1, name);
            try (ResultSet rows = statement.executeQuery()) {
                return rows.next();
            }
        }
    }

    @Override
    public String createExtension(String name) {
        return "CREATE EXTENSION " + SqlText.quote(name);
    }

    @Override
    public String dropExtensionIfExists(String name) {
        return "DROP EXTENSION IF EXISTS " + SqlText.quote(name);
    }
}
