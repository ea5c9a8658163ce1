/** Turns settings into a running engine. */
@NullMarked
package dev.spanwise.internal.config;

import org.jspecify.annotations.NullMarked;
