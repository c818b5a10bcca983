package io.intarsia.h2.ddl;

import io.intarsia.federation.connector.ConnectorDdl;

public final class H2Ddl implements ConnectorDdl {}
