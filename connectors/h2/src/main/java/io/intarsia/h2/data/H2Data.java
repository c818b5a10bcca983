package io.intarsia.h2.data;

import io.intarsia.federation.connector.ConnectorData;

public final class H2Data implements ConnectorData {}
