/** Traces LangChain4j. Start at {@link dev.spanwise.langchain4j.TracedAiServices}. */
@NullMarked
package dev.spanwise.langchain4j;

import org.jspecify.annotations.NullMarked;
