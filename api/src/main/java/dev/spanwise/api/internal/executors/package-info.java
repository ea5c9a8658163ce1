/** Carries the context to the tasks of an executor. */
@NullMarked
package dev.spanwise.api.internal.executors;

import org.jspecify.annotations.NullMarked;
