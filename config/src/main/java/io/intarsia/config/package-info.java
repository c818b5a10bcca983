/**
 * The YAML file, read into an immutable and validated {@link io.intarsia.config.Layout}.
 * It says where data lies, never what its columns are.
 */
@NullMarked
package io.intarsia.config;

import org.jspecify.annotations.NullMarked;
