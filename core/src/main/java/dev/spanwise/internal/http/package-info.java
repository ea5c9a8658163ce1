/** A small HTTP/1.1 client for posting batches, whose every step has a deadline. */
@NullMarked
package dev.spanwise.internal.http;

import org.jspecify.annotations.NullMarked;
