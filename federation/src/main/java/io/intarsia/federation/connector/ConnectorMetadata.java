package io.intarsia.federation.connector;

/** Reads a site's catalog, and says what the site can do. */
public interface ConnectorMetadata {}
