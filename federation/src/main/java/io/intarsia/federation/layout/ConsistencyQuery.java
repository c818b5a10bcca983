package io.intarsia.federation.layout;

import java.util.List;

/**
 * A query for rows that should not exist.
 *
 * @param columns the labels of its results, which identify a row
 */
public record ConsistencyQuery(String subject, String query, List<String> columns, String fault, String remedy) {}
