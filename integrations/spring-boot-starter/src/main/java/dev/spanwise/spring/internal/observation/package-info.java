/** Turns Micrometer's observations into spans. */
@NullMarked
package dev.spanwise.spring.internal.observation;

import org.jspecify.annotations.NullMarked;
