/** Keeps a span open until its future completes. */
@NullMarked
package dev.spanwise.api.internal.futures;

import org.jspecify.annotations.NullMarked;
