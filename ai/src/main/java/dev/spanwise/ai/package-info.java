/**
 * Typed spans for agents, model calls, tools and workflows. Start at {@link
 * dev.spanwise.ai.TypedSpans}.
 */
@NullMarked
package dev.spanwise.ai;

import org.jspecify.annotations.NullMarked;
