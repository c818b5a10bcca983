package io.intarsia.federation.connector;

/** Changes the definitions of a site's tables. */
public interface ConnectorDdl {}
