/** Lets tests and benchmarks watch Spanwise from outside: its requests, its log and its process. */
@NullMarked
package dev.spanwise.testing;

import org.jspecify.annotations.NullMarked;
