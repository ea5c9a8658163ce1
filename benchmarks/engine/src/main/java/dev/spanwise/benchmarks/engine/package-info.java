/** Measures Spanwise, the stock SDK and Brave on the same work, each in a JVM of its own. */
@NullMarked
package dev.spanwise.benchmarks.engine;

import org.jspecify.annotations.NullMarked;
