/** Holds what the tracing of services and of models both need. */
@NullMarked
package dev.spanwise.langchain4j.internal.support;

import org.jspecify.annotations.NullMarked;
