package io.intarsia.federation.catalog.objects;

import io.intarsia.sql.dependency.Dependencies;

/**
 * Something of a site's own that computes: a function, a procedure, an operator, or the checks of a domain.
 *
 * @param signature such as {@code function weight(integer)}; it is the same at every site
 * @param digest the MD5 of its source, by which two sites' versions are compared
 * @param callable whether it is a user's function that a statement could call by its bare name
 */
public record SiteRoutine(String name, String signature, String digest, boolean callable, Dependencies uses) {}
