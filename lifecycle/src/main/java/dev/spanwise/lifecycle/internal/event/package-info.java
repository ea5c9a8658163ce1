/** Keeps an event's root span, its errors and its place among the open ones. */
@NullMarked
package dev.spanwise.lifecycle.internal.event;

import org.jspecify.annotations.NullMarked;
