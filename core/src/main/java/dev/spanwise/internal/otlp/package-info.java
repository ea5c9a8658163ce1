/** Encodes spans as OTLP, and sends them by its rules. */
@NullMarked
package dev.spanwise.internal.otlp;

import org.jspecify.annotations.NullMarked;
