/** Posts batches over HTTP/1.1, with a deadline on every step. */
@NullMarked
package dev.spanwise.internal.http;

import org.jspecify.annotations.NullMarked;
