/** Traces the calls of Spring's HTTP clients, and adds their headers. */
@NullMarked
package dev.spanwise.spring.internal.client;

import org.jspecify.annotations.NullMarked;
