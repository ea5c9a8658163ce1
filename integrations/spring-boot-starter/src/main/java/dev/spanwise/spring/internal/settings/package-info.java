/** Reads from Spring's environment whether and how to trace. */
@NullMarked
package dev.spanwise.spring.internal.settings;

import org.jspecify.annotations.NullMarked;
