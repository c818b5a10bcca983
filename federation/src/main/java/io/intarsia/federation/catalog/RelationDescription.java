package io.intarsia.federation.catalog;

import io.intarsia.rewriter.definition.TableDefinition;

/** A table or view as metadata shows it. A view has only columns. */
public record RelationDescription(TableDefinition definition, boolean view) {}
