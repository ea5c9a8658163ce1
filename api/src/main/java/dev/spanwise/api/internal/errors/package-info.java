/** Reads exceptions safely, and records them on spans. */
@NullMarked
package dev.spanwise.api.internal.errors;

import org.jspecify.annotations.NullMarked;
