/** The way from an ended span to each destination: queues, threads, tail sampling and counts. */
@NullMarked
package dev.spanwise.internal.export;

import org.jspecify.annotations.NullMarked;
