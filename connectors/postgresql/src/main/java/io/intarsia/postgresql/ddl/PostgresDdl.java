package io.intarsia.postgresql.ddl;

import io.intarsia.federation.connector.ConnectorDdl;

public final class PostgresDdl implements ConnectorDdl {}
