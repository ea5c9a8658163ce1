/** Measures the viewer from outside. */
@NullMarked
package dev.spanwise.benchmarks.viewer;

import org.jspecify.annotations.NullMarked;
