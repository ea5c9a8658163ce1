/** Traces the jobs of Spring Batch. */
@NullMarked
package dev.spanwise.spring.internal.batch;

import org.jspecify.annotations.NullMarked;
