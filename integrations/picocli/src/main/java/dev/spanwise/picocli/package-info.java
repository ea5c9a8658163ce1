/** Traces picocli commands. Start at {@code TracedCommandLine}. */
@NullMarked
package dev.spanwise.picocli;

import org.jspecify.annotations.NullMarked;
