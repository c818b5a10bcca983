/**
 * Results and diagrams as text: aligned tables, CSV, JSON and Mermaid.
 * Lines for people fit 80 columns.
 */
@NullMarked
package io.intarsia.cli.print;

import org.jspecify.annotations.NullMarked;
