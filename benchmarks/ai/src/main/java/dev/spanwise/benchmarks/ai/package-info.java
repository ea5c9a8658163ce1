/** Measures a typed span with a 4 kB prompt. */
@NullMarked
package dev.spanwise.benchmarks.ai;

import org.jspecify.annotations.NullMarked;
