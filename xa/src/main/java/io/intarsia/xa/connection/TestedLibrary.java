package io.intarsia.xa.connection;

/**
 * A library that an application may replace, with its oldest version that is tested.
 *
 * @param bundle the name in its jar's manifest
 * @param type the path of one of its classes
 */
public record TestedLibrary(String bundle, String type, String oldest) {}
