/** Traces an AI service: its runs, tools and retrieval. */
@NullMarked
package dev.spanwise.langchain4j.internal.service;

import org.jspecify.annotations.NullMarked;
