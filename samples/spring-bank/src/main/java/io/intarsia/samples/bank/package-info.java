/**
 * A bank on Spring Boot, Spring Data JPA and Hibernate.
 * Nothing here knows that its accounts lie in several databases; only bank.yaml does.
 */
@NullMarked
package io.intarsia.samples.bank;

import org.jspecify.annotations.NullMarked;
