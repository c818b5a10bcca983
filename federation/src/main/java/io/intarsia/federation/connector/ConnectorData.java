package io.intarsia.federation.connector;

/** Reads and writes the rows of a site's tables. */
public interface ConnectorData {}
