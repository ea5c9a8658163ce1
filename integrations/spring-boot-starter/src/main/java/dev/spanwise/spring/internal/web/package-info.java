/** Traces the requests of Spring MVC. */
@NullMarked
package dev.spanwise.spring.internal.web;

import org.jspecify.annotations.NullMarked;
