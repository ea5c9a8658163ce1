/** Publishes durations and the engine's counts as Micrometer meters. */
@NullMarked
package dev.spanwise.spring.internal.metrics;

import org.jspecify.annotations.NullMarked;
