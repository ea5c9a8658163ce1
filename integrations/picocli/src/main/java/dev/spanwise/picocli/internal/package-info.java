/** Reads and hooks into picocli and the process around it. */
@NullMarked
package dev.spanwise.picocli.internal;

import org.jspecify.annotations.NullMarked;
