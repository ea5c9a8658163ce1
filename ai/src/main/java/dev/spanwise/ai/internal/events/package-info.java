/** Queues the events of typed spans for a listener. */
@NullMarked
package dev.spanwise.ai.internal.events;

import org.jspecify.annotations.NullMarked;
