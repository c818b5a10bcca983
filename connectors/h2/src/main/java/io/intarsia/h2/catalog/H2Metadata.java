package io.intarsia.h2.catalog;

import io.intarsia.federation.connector.ConnectorMetadata;

public final class H2Metadata implements ConnectorMetadata {}
