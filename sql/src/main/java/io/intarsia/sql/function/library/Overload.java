package io.intarsia.sql.function.library;

import java.util.function.Function;

/**
 * One meaning of a name.
 *
 * @param function makes the function from the signature that a call's arguments give it
 */
record Overload<F>(FunctionSignature signature, Function<FunctionSignature, F> function) {}
