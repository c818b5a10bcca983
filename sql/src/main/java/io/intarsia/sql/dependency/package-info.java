/**
 * What the source of a routine, trigger or rule may use and do when it runs.
 * It may say too much, but never too little.
 */
@NullMarked
package io.intarsia.sql.dependency;

import org.jspecify.annotations.NullMarked;
