/** The Spring Boot starter. It needs no code; {@code SpanwiseCustomizer} changes the engine. */
@NullMarked
package dev.spanwise.spring;

import org.jspecify.annotations.NullMarked;
