package io.intarsia.federation.connector;

import io.intarsia.sql.syntax.SchemaStatement;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** The DDL of an engine that has PostgreSQL's enums and extensions. Names are given without quotes. */
public interface TypeDdl {
    String createEnum(String name, List<String> labels);

    String addLabel(SchemaStatement.AddLabel add);

    String dropTypeIfExists(String name, boolean cascade);

    boolean hasExtension(Connection connection, String name) throws SQLException;

    String createExtension(String name);

    String dropExtensionIfExists(String name);
}
