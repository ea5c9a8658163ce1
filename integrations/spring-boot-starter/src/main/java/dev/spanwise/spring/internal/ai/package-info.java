/** Turns Spring AI's observations into typed spans. */
@NullMarked
package dev.spanwise.spring.internal.ai;

import org.jspecify.annotations.NullMarked;
