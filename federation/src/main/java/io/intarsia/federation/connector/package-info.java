/** What the federation needs of an engine. Each folder of {@code connectors} implements it for one. */
@NullMarked
package io.intarsia.federation.connector;

import org.jspecify.annotations.NullMarked;
