package io.intarsia.postgresql.data;

import io.intarsia.federation.connector.ConnectorData;

public final class PostgresData implements ConnectorData {}
