/** Traces the calls to chat and embedding models. */
@NullMarked
package dev.spanwise.langchain4j.internal.model;

import org.jspecify.annotations.NullMarked;
