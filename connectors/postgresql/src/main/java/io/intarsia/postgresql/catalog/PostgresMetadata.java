package io.intarsia.postgresql.catalog;

import io.intarsia.federation.connector.ConnectorMetadata;

public final class PostgresMetadata implements ConnectorMetadata {}
