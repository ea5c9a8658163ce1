/** Finds what applies to a handler: its annotations, and the patterns that ignore it. */
@NullMarked
package dev.spanwise.lifecycle.internal.handler;

import org.jspecify.annotations.NullMarked;
